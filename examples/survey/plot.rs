//! Three panels over the number of agents, with a line for each model.

use crate::{SIZES, Tally};

type Series<'a> = (&'a str, Vec<Tally>);

/// Okabe and Ito's colours, with dashes for those who print in grey.
const STYLES: [(&str, &str); 5] = [
    ("#0072b2", "none"),
    ("#e69f00", "7 3"),
    ("#009e73", "2 3"),
    ("#cc79a7", "9 3 2 3"),
    ("#333", "4 4"),
];

const WIDTH: f64 = 250.0;
const HEIGHT: f64 = 220.0;

struct Panel {
    title: &'static str,
    /// The spacing of the grid lines.
    step: f64,
    value: fn(&Tally) -> Option<f64>,
}

const PANELS: [Panel; 3] = [
    Panel { title: "Solvable, %", step: 20.0, value: |tally| Some(tally.percent_solvable()) },
    Panel { title: "Distance 0, % of solvable", step: 1.0, value: Tally::percent_uncrossed },
    Panel { title: "Dual pairs, mean of solvable", step: 0.5, value: Tally::mean_pairs },
];

pub fn svg(series: &[Series<'_>]) -> String {
    let mut parts = vec![
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 960 340" font-family="sans-serif" font-size="12">"#.to_owned(),
        r#"<rect width="960" height="340" fill="white"/>"#.to_owned(),
    ];
    for (panel, left) in PANELS.iter().zip((50..).step_by(315)) {
        parts.push(format!(r#"<g transform="translate({left} 40)">"#));
        panel.draw(series, &mut parts);
        parts.push("</g>".to_owned());
    }
    let mut left = 50.0;
    for ((name, _), style) in series.iter().zip(STYLES) {
        parts.push(line(&[(left, 322.0), (left + 30.0, 322.0)], style));
        parts.push(text(left + 36.0, 326.0, "start", name));
        left += 62.0 + 6.4 * name.chars().count() as f64;
    }
    parts.join("\n") + "\n</svg>\n"
}

impl Panel {
    fn draw(&self, series: &[Series<'_>], parts: &mut Vec<String>) {
        let values = series.iter().flat_map(|(_, tallies)| tallies).filter_map(self.value);
        let low = (values.clone().fold(f64::MAX, f64::min) / self.step).floor();
        let high = (values.fold(0.0, f64::max) / self.step).ceil().max(low + 1.0);
        let y = |value: f64| HEIGHT * (high - value / self.step) / (high - low);
        let x = |agents: usize| WIDTH * ((agents as f64).log10() - 1.0) / 2.0;

        parts.push(text(WIDTH / 2.0, -16.0, "middle", self.title));
        parts.push(text(WIDTH / 2.0, HEIGHT + 38.0, "middle", "agents"));
        for tick in (low as u32..=high as u32).map(|steps| f64::from(steps) * self.step) {
            parts.push(format!(r##"<path d="M0 {:.1}h{WIDTH}" stroke="#ddd"/>"##, y(tick)));
            parts.push(text(-8.0, y(tick) + 4.0, "end", &tick.to_string()));
        }
        for (agents, _) in SIZES {
            parts.push(text(x(agents), HEIGHT + 20.0, "middle", &agents.to_string()));
        }
        for ((_, tallies), style) in series.iter().zip(STYLES) {
            let point = |tally: &Tally| Some((x(tally.agents), y((self.value)(tally)?)));
            let points: Vec<_> = tallies.iter().filter_map(point).collect();
            parts.push(line(&points, style));
            let dot =
                |(x, y)| format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="2.5" fill="{}"/>"#, style.0);
            parts.extend(points.into_iter().map(dot));
        }
    }
}

fn line(points: &[(f64, f64)], (colour, dashes): (&str, &str)) -> String {
    let points: Vec<_> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    format!(
        r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"/>"#,
        points.join(" ")
    )
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{words}</text>"#)
}
