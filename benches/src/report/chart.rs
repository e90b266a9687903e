//! The chart: each codec's speed and size relative to prost, as three panels of bars.

use std::fmt::Write;

use super::Results;
use crate::harness::{Measurement, Operation};
use crate::names::{EVOLVING_PEERS, FIXED_PEERS, ORLEANS, PACKED, PACKED_COMPACT, PROST};

const WIDTH: f64 = 800.0;
const MARGIN: f64 = 24.0;
const LABELS: f64 = 176.0;
const PANEL: f64 = (WIDTH - 2.0 * MARGIN - LABELS) / 3.0;
/// Leaves room in a panel for the figure after the longest bar.
const LONGEST_BAR: f64 = PANEL - 56.0;
const TOP: f64 = 104.0;
const ROW: f64 = 26.0;
const BAR: f64 = 16.0;

const INK: &str = "#1f2328";
const FAINT_INK: &str = "#59636e";
/// A title, the operation and its figure, and how many decimals the figure has.
type Panel = (&'static str, Operation, fn(Measurement) -> f64, usize);
const PANELS: [Panel; 3] = [
    ("Encode: longer is faster", Operation::Encode, |it| it.nanoseconds.recip(), 1),
    ("Decode: longer is faster", Operation::Decode, |it| it.nanoseconds.recip(), 1),
    ("Size: shorter is smaller", Operation::Encode, |it| it.size as f64, 2),
];

struct Group {
    legend: &'static str,
    colour: &'static str,
    codecs: &'static [&'static str],
}

const POLYWIRE: Group =
    Group { legend: "Polywire, with evolution", colour: "#0969da", codecs: &[PACKED, PACKED_COMPACT, ORLEANS] };
const GROUPS: [Group; 3] = [
    POLYWIRE,
    Group { legend: "Peers with evolution", colour: "#6e7781", codecs: &EVOLVING_PEERS },
    Group { legend: "Peers with a fixed layout", colour: "#c4ccd4", codecs: &FIXED_PEERS },
];

struct Row {
    codec: &'static str,
    colour: &'static str,
    figures: [f64; 3],
}

/// The codecs that ran every workload, fastest first.
fn rows(results: &Results) -> Vec<Row> {
    let row = |codec, colour| {
        let [encode, decode, size] =
            PANELS.map(|(_, operation, figure, _)| results.relative([codec, PROST], operation, figure));
        Some(Row { codec, colour, figures: [encode?, decode?, size?] })
    };
    let mut rows: Vec<_> =
        (GROUPS.iter()).flat_map(|group| group.codecs.iter().filter_map(|codec| row(codec, group.colour))).collect();
    let overall = |row: &Row| row.figures[0] * row.figures[1];
    rows.sort_by(|a, b| overall(b).total_cmp(&overall(a)));
    rows
}

#[derive(Default)]
struct Canvas(String);

impl Canvas {
    fn text(&mut self, x: f64, y: f64, colour: &str, style: &str, text: &str) {
        let _ = writeln!(self.0, r#"<text x="{x:.1}" y="{y:.1}" fill="{colour}"{style}>{text}</text>"#);
    }

    fn block(&mut self, x: f64, y: f64, width: f64, height: f64, colour: &str) {
        let _ = writeln!(
            self.0,
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="2" fill="{colour}"/>"#
        );
    }
}

/// The chart as SVG, or `None` unless prost ran every workload.
pub(crate) fn draw(results: &Results) -> Option<String> {
    const TITLE: &str = "Speed and size relative to prost";
    const BOLD: &str = r#" font-weight="600""#;
    let rows = rows(results);
    if rows.is_empty() {
        return None;
    }
    let bottom = TOP + ROW * rows.len() as f64;
    let height = bottom + 52.0;

    let mut canvas = Canvas::default();
    canvas.block(0.0, 0.0, WIDTH, height, "#ffffff");
    canvas.text(MARGIN, 36.0, INK, r#" font-size="18" font-weight="600""#, TITLE);
    let subtitle =
        "Geometric mean of six workloads, from text to numbers. Decoding is checked, and gives owned values.";
    canvas.text(MARGIN, 57.0, FAINT_INK, "", subtitle);
    for (panel, (title, .., decimals)) in PANELS.into_iter().enumerate() {
        let left = MARGIN + LABELS + PANEL * panel as f64;
        let longest = rows.iter().map(|row| row.figures[panel]).fold(0.0, f64::max);
        canvas.text(left, TOP - 12.0, INK, BOLD, title);
        for (index, row) in rows.iter().enumerate() {
            let top = TOP + ROW * index as f64;
            let baseline = top + BAR - 3.5;
            let ours = POLYWIRE.codecs.contains(&row.codec);
            let (prefix, style) = if ours { ("Polywire ", BOLD) } else { ("", "") };
            if panel == 0 {
                let style = format!(r#"{style} text-anchor="end""#);
                canvas.text(left - 10.0, baseline, INK, &style, &format!("{prefix}{}", row.codec));
            }
            let length = LONGEST_BAR * row.figures[panel] / longest;
            canvas.block(left, top, length, BAR, row.colour);
            canvas.text(left + length + 6.0, baseline, INK, style, &format!("{:.decimals$}×", row.figures[panel]));
        }
    }
    for (index, group) in GROUPS.iter().enumerate() {
        let left = MARGIN + LABELS + 200.0 * index as f64;
        canvas.block(left, bottom + 16.0, 12.0, 12.0, group.colour);
        canvas.text(left + 18.0, bottom + 26.5, FAINT_INK, "", group.legend);
    }
    Some(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
         viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" font-size=\"13\" \
         font-family=\"Helvetica, Arial, sans-serif\">\n<title>{TITLE}</title>\n{}</svg>\n",
        canvas.0
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::harness::Operation::{Decode, Encode};

    #[test]
    fn bars_are_in_proportion_and_fastest_first() {
        let results = Results::of_times(&[
            (PROST, Encode, &[8.0; 6]),
            (PROST, Decode, &[8.0; 6]),
            ("rkyv", Encode, &[2.0; 6]),
            ("rkyv", Decode, &[4.0; 6]),
            (ORLEANS, Encode, &[1.0; 6]),
            (ORLEANS, Decode, &[1.0; 4]),
        ]);
        let svg = draw(&results).unwrap();
        let widths: Vec<_> = (svg.lines().filter(|line| line.contains(r#"height="16.0""#)))
            .map(|line| line.split('"').nth(5).unwrap())
            .collect();
        assert_eq!(widths, ["136.0", "34.0", "136.0", "68.0", "34.0", "136.0"]);
        assert!(svg.contains(">4.0×<") && svg.contains(">2.0×<"));
        assert!(!svg.contains(ORLEANS), "a codec that lacks a workload has no mean");
    }

    #[test]
    fn there_is_no_chart_without_the_baseline() {
        assert_eq!(draw(&Results::of_times(&[("rkyv", Encode, &[2.0; 6])])), None);
    }
}
