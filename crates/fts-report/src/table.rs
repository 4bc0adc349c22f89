use crate::page::escape;

/// The background of a cell.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tone {
    /// None.
    #[default]
    Plain,
    /// Green.
    Good,
    /// Amber.
    Caution,
    /// Blue.
    Aside,
    /// Grey.
    Muted,
    /// Red.
    Bad,
}

/// One cell of a [`Table`].
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Cell {
    text: String,
    below: String,
    mark: String,
    tooltip: String,
    tone: Tone,
}

impl Cell {
    /// A plain cell.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// Adds a second, bold line.
    #[must_use]
    pub fn below(self, below: impl Into<String>) -> Self {
        Self { below: below.into(), ..self }
    }

    /// Adds a raised mark that refers to a note.
    #[must_use]
    pub fn mark(self, mark: impl Into<String>) -> Self {
        Self { mark: mark.into(), ..self }
    }

    /// Adds text that shows on hovering.
    #[must_use]
    pub fn tooltip(self, tooltip: impl Into<String>) -> Self {
        Self { tooltip: tooltip.into(), ..self }
    }

    /// Sets the background.
    #[must_use]
    pub fn tone(self, tone: Tone) -> Self {
        Self { tone, ..self }
    }

    fn to_html(&self) -> String {
        let wrap = |open: &str, text: &str, close: &str| match text {
            "" => String::new(),
            _ => format!("{open}{}{close}", escape(text)),
        };
        format!(
            "<td class=\"{}\"{}>{}{}{}</td>",
            format!("{:?}", self.tone).to_lowercase(),
            wrap(" title=\"", &self.tooltip, "\""),
            wrap("<sup>", &self.mark, "</sup> "),
            escape(&self.text),
            wrap("<b>", &self.below, "</b>"),
        )
    }
}

/// A table whose first column labels its rows.
#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    header: Vec<String>,
    rows: Vec<Vec<Cell>>,
}

impl Table {
    /// An empty table with these column names.
    pub fn new(header: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { header: header.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    /// Adds a row.
    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) -> &mut Self {
        self.rows.push(cells.into_iter().collect());
        self
    }

    pub(crate) fn to_html(&self) -> String {
        let mut html = String::from("<div class=\"scroll\"><table>\n<tr>");
        html.extend(self.header.iter().map(|name| format!("<th>{}</th>", escape(name))));
        for row in &self.rows {
            html.push_str("</tr>\n<tr>");
            html.extend(row.iter().map(Cell::to_html));
        }
        html + "</tr>\n</table></div>\n"
    }
}
