//! A result both as text and as JSON.

use crate::input::Data;
use serde::Serialize;
use serde_json::{Map, Value};
use std::fmt::Display;

/// A warning from a library, from the reader or from the program itself.
#[derive(Debug, Clone)]
pub(crate) struct Warning {
    pub(crate) code: String,
    pub(crate) message: String,
}

#[derive(Debug, Default)]
pub(crate) struct Report {
    paragraphs: Vec<String>,
    keys: Map<String, Value>,
    warnings: Vec<Warning>,
}

fn to_json(value: impl Serialize) -> Value {
    serde_json::to_value(value).expect("every key is text")
}

impl Report {
    /// A library's result: its summary and its keys.
    pub(crate) fn of(result: &(impl Serialize + Display)) -> Self {
        Self::default().text(result).keys(result)
    }

    pub(crate) fn text(mut self, paragraph: impl Display) -> Self {
        self.paragraphs.push(paragraph.to_string());
        self
    }

    pub(crate) fn key(mut self, name: &str, value: impl Serialize) -> Self {
        self.keys.insert(name.into(), to_json(value));
        self
    }

    /// Adds every key of a result.
    pub(crate) fn keys(mut self, result: &impl Serialize) -> Self {
        if let Value::Object(mut keys) = to_json(result) {
            let [messages, codes] = ["warnings", "warning_codes"].map(|key| {
                let list =
                    keys.shift_remove(key).and_then(|list| serde_json::from_value(list).ok());
                list.unwrap_or_else(Vec::<String>::new)
            });
            let pairs = codes.into_iter().zip(messages);
            self.warnings.extend(pairs.map(|(code, message)| Warning { code, message }));
            self.keys.extend(keys);
        }
        self
    }

    /// Adds a further result under a key of its own.
    pub(crate) fn part(self, name: &str, result: &(impl Serialize + Display)) -> Self {
        self.text(result).key(name, result)
    }

    /// Puts the times and names of `data` in the text and in every warning. The results counted
    /// their rows from `first`.
    pub(crate) fn dated(mut self, data: &Data, first: usize) -> Self {
        fn visit(value: &mut Value, is_warning: bool, reword: &dyn Fn(&mut String)) {
            match value {
                Value::String(text) if is_warning => reword(text),
                Value::Array(items) => {
                    items.iter_mut().for_each(|item| visit(item, is_warning, reword))
                }
                Value::Object(keys) => {
                    keys.iter_mut().for_each(|(key, value)| visit(value, key == "warnings", reword))
                }
                _ => {}
            }
        }
        let reword = |text: &mut String| *text = data.reword(text, first);
        self.paragraphs.iter_mut().for_each(reword);
        self.warnings.iter_mut().for_each(|warning| reword(&mut warning.message));
        self.keys.values_mut().for_each(|value| visit(value, false, &reword));
        self
    }

    /// A list of reports under `key`, each headed by its name, which is under `name_key`.
    pub(crate) fn list(key: &str, name_key: &str, items: Vec<(String, Self)>) -> Self {
        let (mut whole, mut entries) = (Self::default(), Vec::new());
        for (name, item) in items {
            whole.paragraphs.push(format!("{name}: {}", item.paragraphs.join("\n\n")));
            whole.warnings.extend(item.warnings.iter().map(|Warning { code, message }| Warning {
                code: code.clone(),
                message: format!("{name}: {message}"),
            }));
            let mut named = Self::default().key(name_key, name);
            named.keys.extend(item.keys);
            entries.push(named.into_json(&item.warnings));
        }
        whole.key(key, entries)
    }

    pub(crate) fn into_text(self) -> String {
        self.paragraphs.join("\n\n")
    }

    pub(crate) fn into_json(self, earlier_warnings: &[Warning]) -> Value {
        let warnings = [earlier_warnings, &self.warnings].concat().into_iter();
        let (messages, codes): (Vec<_>, Vec<_>) =
            warnings.map(|warning| (warning.message, warning.code)).unzip();
        Value::Object(self.key("warnings", messages).key("warning_codes", codes).keys)
    }
}

/// Lines of aligned columns. The first is aligned left, and the others right.
pub(crate) fn aligned(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows: Vec<Vec<String>> = rows.into_iter().collect();
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.chars().count())
            .max()
            .unwrap_or(0)
            .min(60)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).enumerate();
        cells
            .map(|(column, (cell, &width))| {
                if column == 0 { format!("  {cell:<width$}") } else { format!("  {cell:>width$}") }
            })
            .collect::<String>()
            .trim_end()
            .to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

pub(crate) fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(String::from).into()
}
