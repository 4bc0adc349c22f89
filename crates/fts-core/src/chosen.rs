/// A setting that the data decided. Its `Display` is a sentence.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chosen {
    /// The name of the setting, such as `bandwidth`.
    pub option: &'static str,
    /// The value chosen, as a user would write it.
    pub value: String,
    /// The rule or the evidence that chose it.
    pub reason: String,
}

impl Chosen {
    /// The record of a choice.
    #[doc(hidden)]
    pub fn new(option: &'static str, value: impl ToString, reason: impl ToString) -> Self {
        Self { option, value: value.to_string(), reason: reason.to_string() }
    }
}

impl std::fmt::Display for Chosen {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Chosen: {} = {}; {}.", self.option, self.value, self.reason)
    }
}
