//! What the reader dropped, filled, sorted or guessed.

/// Each warning as a sentence and as a stable code, in the same order.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Warnings {
    pub(crate) messages: Vec<String>,
    pub(crate) codes: Vec<&'static str>,
}

impl Warnings {
    pub(crate) fn warn(&mut self, code: &'static str, message: String) {
        self.codes.push(code);
        self.messages.push(message);
    }

    pub(crate) fn withdraw(&mut self, code: &str) {
        if let Some(at) = self.codes.iter().position(|own| *own == code) {
            self.codes.remove(at);
            self.messages.remove(at);
        }
    }
}
