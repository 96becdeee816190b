//! The README's chart of time against length.

use crate::Fallible;
use plotters::prelude::*;

const FONT: &str = "sans-serif";
const OURS: RGBColor = RGBColor(0x1f, 0x5f, 0xa8);
const THEIRS: RGBColor = RGBColor(0xc8, 0x3c, 0x28);

/// Each line of the file `points` is a field, a length, our seconds and NTL's seconds. Each field gets a panel.
pub fn draw(points: &str, picture: &str) -> Fallible {
    let text = std::fs::read_to_string(points)?;
    let mut fields: Vec<(&str, Vec<[f64; 3]>)> = Vec::new();
    for line in text.lines() {
        let [field, len, ours, theirs] = line.split(',').collect::<Vec<_>>()[..] else {
            return Err(format!("not a point: {line}").into());
        };
        let point = [len.parse()?, ours.parse()?, theirs.parse()?];
        match fields.iter_mut().find(|known| known.0 == field) {
            Some(known) => known.1.push(point),
            None => fields.push((field, vec![point])),
        }
    }

    let root = SVGBackend::new(picture, (860, 380)).into_drawing_area();
    root.fill(&WHITE)?;
    for (panel, (field, points)) in root.split_evenly((1, fields.len())).iter().zip(&fields) {
        let lengths = points[0][0]..points[points.len() - 1][0];
        let mut chart = ChartBuilder::on(panel)
            .caption(format!("Random terms, {field}"), (FONT, 20))
            .margin(10)
            .margin_right(28)
            .x_label_area_size(44)
            .y_label_area_size(64)
            .build_cartesian_2d(lengths.log_scale(), (1e-6..10.0).log_scale())?;
        chart
            .configure_mesh()
            .x_desc("terms")
            .x_label_formatter(&|len| format!("10^{:.0}", len.log10()))
            .y_label_formatter(&duration)
            .x_labels(5)
            .y_labels(8)
            .light_line_style(TRANSPARENT)
            .bold_line_style(BLACK.mix(0.1))
            .label_style((FONT, 15))
            .draw()?;
        for (column, colour, name) in [(2, THEIRS, "NTL, built for the CPU"), (1, OURS, "lincomp")] {
            let style = colour.stroke_width(2);
            chart
                .draw_series(
                    LineSeries::new(points.iter().map(|point| (point[0], point[column])), style).point_size(2),
                )?
                .label(name)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));
        }
        chart.configure_series_labels().position(SeriesLabelPosition::LowerRight).label_font((FONT, 15)).draw()?;
    }
    Ok(root.present()?)
}

fn duration(seconds: &f64) -> String {
    let (scale, unit) =
        [(1.0, "s"), (1e3, "ms")].into_iter().find(|unit| seconds * unit.0 > 0.9).unwrap_or((1e6, "µs"));
    format!("{:.0} {unit}", seconds * scale)
}
