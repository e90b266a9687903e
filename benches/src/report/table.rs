//! Markdown tables.

use std::fmt;

/// A table padded to read as well in a terminal as rendered. Without rows it prints nothing.
pub struct Table {
    /// How many leading columns are text; the rest align right.
    labels: usize,
    /// The header, then the body.
    rows: Vec<Vec<String>>,
}

impl Table {
    /// A table whose first `labels` columns hold text.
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
}
