use crate::{Error, Plot, Table};

/// An HTML page that needs no other file.
#[derive(Debug, Clone, PartialEq)]
pub struct Page {
    title: String,
    body: String,
}

impl Page {
    /// A page with only its title.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), body: String::new() }
    }

    /// Starts a section.
    pub fn section(&mut self, heading: &str) -> &mut Self {
        self.element("h2", heading)
    }

    /// Starts a part of a section.
    pub fn subsection(&mut self, heading: &str) -> &mut Self {
        self.element("h3", heading)
    }

    /// Adds a paragraph.
    pub fn paragraph(&mut self, text: &str) -> &mut Self {
        self.element("p", text)
    }

    /// Adds text in a fixed-width font, folded under a `label` until the reader opens it.
    pub fn folded(&mut self, label: &str, text: &str) -> &mut Self {
        self.body += "<details>\n";
        self.element("summary", label).element("pre", text);
        self.body += "</details>\n";
        self
    }

    /// Adds a conclusion, set off in a box.
    pub fn finding(&mut self, heading: &str, text: &str) -> &mut Self {
        self.body += "<section class=\"finding\">\n";
        self.element("h2", heading).element("p", text);
        self.body += "</section>\n";
        self
    }

    /// Adds reasons for doubt, each in a box.
    pub fn cautions(&mut self, texts: impl IntoIterator<Item = impl AsRef<str>>) -> &mut Self {
        for text in texts {
            self.body += &format!("<p class=\"caution\">{}</p>\n", escape(text.as_ref()));
        }
        self
    }

    /// Adds the commands that reproduce what stands above, one to a line.
    pub fn commands(&mut self, commands: impl IntoIterator<Item = String>) -> &mut Self {
        let lines = escape(&Vec::from_iter(commands).join("\n"));
        self.body += &format!("<pre class=\"commands\"><code>{lines}</code></pre>\n");
        self
    }

    /// Adds a table.
    pub fn table(&mut self, table: &Table) -> &mut Self {
        self.body += &table.to_html();
        self
    }

    /// Adds notes in small type.
    pub fn notes(&mut self, notes: impl IntoIterator<Item = impl AsRef<str>>) -> &mut Self {
        self.body += "<ul>\n";
        for note in notes {
            self.element("li", note.as_ref());
        }
        self.body += "</ul>\n";
        self
    }

    /// Adds plots side by side, with one caption.
    ///
    /// # Errors
    /// A plot cannot be drawn; the page is then unchanged.
    pub fn figure(&mut self, caption: &str, plots: &[Plot]) -> Result<&mut Self, Error> {
        let drawings = plots.iter().map(Plot::to_svg).collect::<Result<String, _>>()?;
        self.body +=
            &format!("<figure>\n{drawings}<figcaption>{}</figcaption></figure>\n", escape(caption));
        Ok(self)
    }

    /// The whole document.
    pub fn to_html(&self) -> String {
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{style}</style>\n</head>\n\
             <body>\n<h1>{title}</h1>\n{body}</body>\n</html>\n",
            title = escape(&self.title),
            style = include_str!("page.css"),
            body = self.body,
        )
    }

    fn element(&mut self, tag: &str, text: &str) -> &mut Self {
        self.body += &format!("<{tag}>{}</{tag}>\n", escape(text));
        self
    }
}

/// Makes text safe between tags and within double quotes.
pub(crate) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

#[cfg(test)]
mod tests {
    use crate::{Cell, Page, Plot, Series, Table};

    #[test]
    fn markup_in_any_text_stays_text() {
        let text = "\"><script>&";
        let mut table = Table::new([text]);
        table.row([Cell::new(text).below(text).mark(text).tooltip(text)]);
        let series = || Series::line(text, [(0.0, 1.0), (1.0, 2.0)]);
        let plot = Plot::new(text).x_label(text).y_label(text).series(series()).series(series());
        let mut page = Page::new(text);
        page.section(text).subsection(text).paragraph(text).notes([text]).table(&table);
        page.finding(text, text).cautions([text]).commands([text.into()]);
        let html = page.figure(text, &[plot]).unwrap().to_html();
        assert!(!html.contains("<script"));
        assert_eq!(html.matches("&quot;&gt;&lt;script&gt;&amp;").count(), 21);
    }
}
