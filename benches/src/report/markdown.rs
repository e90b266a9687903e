//! Tables, and the marked regions of a page that hold them.

use std::fmt;

/// A table padded to read as well in a terminal as rendered. Without rows it prints nothing.
pub(crate) struct Table {
    /// How many leading columns are text; the rest align right.
    labels: usize,
    /// The header, then the body.
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new<'a>(labels: usize, header: impl IntoIterator<Item = &'a str>) -> Self {
        Self { labels, rows: vec![header.into_iter().map(String::from).collect()] }
    }

    /// Adds a row; a short one ends in empty cells.
    pub fn push(&mut self, row: impl IntoIterator<Item = String>) {
        let mut row: Vec<_> = row.into_iter().collect();
        row.resize(self.rows[0].len(), String::new());
        self.rows.push(row);
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.rows.len() == 1 {
            return Ok(());
        }
        let width = |column: usize| self.rows.iter().map(|row| row[column].chars().count()).fold(1, usize::max);
        for (index, row) in self.rows.iter().enumerate() {
            for (column, cell) in row.iter().enumerate() {
                if column < self.labels {
                    write!(f, "| {cell:<0$} ", width(column))?;
                } else {
                    write!(f, "| {cell:>0$} ", width(column))?;
                }
            }
            writeln!(f, "|")?;
            if index == 0 {
                for column in 0..row.len() {
                    let end = if column < self.labels { '-' } else { ':' };
                    write!(f, "|{}{end}", "-".repeat(width(column) + 1))?;
                }
                writeln!(f, "|")?;
            }
        }
        Ok(())
    }
}

/// Generated text that lives between `<!-- bench:REGION -->` and `<!-- /bench:REGION -->`.
pub(crate) struct Section {
    pub region: &'static str,
    pub title: &'static str,
    pub body: String,
}

impl Section {
    /// The page with this section's region rewritten. A page that lacks the region gains it at
    /// its end, under the title.
    pub fn placed_in(&self, page: &str) -> Result<String, String> {
        let Self { region, title, body } = self;
        let (open, close) = (format!("<!-- bench:{region} -->"), format!("<!-- /bench:{region} -->"));
        let marked = format!("{open}\n\n{body}\n{close}");
        match page.split_once(&open) {
            Some((before, rest)) => match rest.split_once(&close) {
                Some((_, after)) => Ok(format!("{before}{marked}{after}")),
                None => Err(format!("`{open}` is not followed by `{close}`")),
            },
            None if body.is_empty() => Ok(page.into()),
            None => Ok(format!("{page}\n## {title}\n\n{marked}\n")),
        }
    }
}

impl fmt::Display for Section {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "## {}\n\n{}", self.title, self.body)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_pads_by_characters() {
        let mut table = Table::new(1, ["Codec", "logs"]);
        assert_eq!(table.to_string(), "");
        table.push(["a".into(), "12 µs".into()]);
        table.push(["b".into()]);
        let expected = "| Codec |  logs |\n|-------|------:|\n| a     | 12 µs |\n| b     |       |\n";
        assert_eq!(table.to_string(), expected);
    }

    #[test]
    fn a_region_is_added_once_then_rewritten_in_place() {
        let section = |body: &str| Section { region: "size", title: "Size", body: body.into() };
        let page = section("old\n").placed_in("Intro\n").unwrap() + "Outro\n";
        assert_eq!(
            section("new\n").placed_in(&page).unwrap(),
            "Intro\n\n## Size\n\n<!-- bench:size -->\n\nnew\n\n<!-- /bench:size -->\nOutro\n"
        );
        assert!(!section("").placed_in(&page).unwrap().contains("old"));
        assert_eq!(section("").placed_in("Intro\n").unwrap(), "Intro\n");
        assert!(section("new\n").placed_in("<!-- bench:size -->\nprose").is_err());
    }
}
