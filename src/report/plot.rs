//! The plots, as SVG.
//!
//! Titles and legends are placed here. Those of plotters measure their text, which in WebAssembly needs a document, and a
//! worker has none.

use super::prose::{BIN_NAMES, counted, grouped, p_is};
use crate::stats::{NistTest, PlaneTest};
use lincomp_capture::identify::Identification;
use lincomp_core::{Profile, Result, invalid};
use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use std::ops::Range;

const INK: RGBColor = RGBColor(0x1f, 0x5f, 0xa8);
const ALARM: RGBColor = RGBColor(0xc8, 0x3c, 0x28);
const GUIDE: RGBColor = RGBColor(0x90, 0x90, 0x90);
const SLIP: RGBColor = RGBColor(0xe0, 0x90, 0x00);
const FONT: &str = "sans-serif";
/// A long profile is drawn as this many runs, each with its extremes, so that no spike is lost.
const RUNS: usize = 1000;
/// Up to this length, each step of the staircase can be seen.
const SHORT_PROFILE: usize = 200;

const MOST_HEADERS: usize = 64;

const WIDTH: u32 = 860;
const NARROW_WIDTH: u32 = 340;
const TITLES_HEIGHT: u32 = 56;

/// The name for the title, and whether the plot is for a phone. There it has no title, and smaller margins.
type Canvas<'a> = (&'a str, bool);
type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Drawn<T = ()> = std::result::Result<T, DrawingAreaErrorKind<std::io::Error>>;

/// The verdict stands under the title, in its own colour.
fn svg(
    title: &str,
    (name, is_narrow): Canvas,
    verdict: (String, RGBColor),
    height: u32,
    draw: impl FnOnce(&Area) -> Drawn,
) -> Result<String> {
    // The back end escapes markup, but XML has no way to write a control character.
    let name: String = name
        .chars()
        .take(60)
        .map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { '?' } else { c })
        .collect();
    let mut text = String::new();
    let outcome = if is_narrow {
        let root =
            SVGBackend::with_string(&mut text, (NARROW_WIDTH, (height - TITLES_HEIGHT) * 2 / 3)).into_drawing_area();
        root.fill(&WHITE).and_then(|()| draw(&root)).and_then(|()| root.present())
    } else {
        let root = SVGBackend::with_string(&mut text, (WIDTH, height)).into_drawing_area();
        let title = if name.is_empty() { title.into() } else { format!("{title}: {name}") };
        let centred = |text: &str, size: u32, colour: RGBColor, top: i32| {
            let style = (FONT, size).into_font().color(&colour).pos(Pos::new(HPos::Center, VPos::Top));
            root.draw_text(text, &style, (WIDTH as i32 / 2, top))
        };
        root.fill(&WHITE)
            .and_then(|()| centred(&title, 22, BLACK, 15))
            .and_then(|()| centred(&verdict.0, 17, verdict.1, 42))
            .and_then(|()| draw(&root.margin(TITLES_HEIGHT, 0, 0, 0)))
            .and_then(|()| root.present())
    };
    outcome.map(|()| text).map_err(|error| invalid!("the plot could not be drawn: {error}"))
}

fn outcome(passed: bool, finding: String) -> (String, RGBColor) {
    if passed { (format!("PASSED: {finding}"), INK) } else { (format!("FAILED: {finding}"), ALARM) }
}

/// Labels only whole numbers.
fn whole(value: &f64) -> String {
    if (value - value.round()).abs() > 1e-6 {
        String::new()
    } else {
        format!("{}{}", if *value < -0.5 { "-" } else { "" }, grouped(value.abs().round() as u64))
    }
}

fn axes<'a, 'b>(
    area: &'a Area<'b>,
    ranges: [Range<f64>; 2],
    titles: [&str; 2],
    [x_label, y_label]: [&dyn Fn(&f64) -> String; 2],
) -> Drawn<Chart<'a, 'b>> {
    let [x, y] = ranges;
    let is_narrow = area.dim_in_pixel().0 == NARROW_WIDTH;
    let mut chart = ChartBuilder::on(area)
        .margin(if is_narrow { 4 } else { 12 })
        .margin_right(if is_narrow { 28 } else { 40 })
        .x_label_area_size(44)
        .y_label_area_size(if is_narrow { 72 } else { 100 })
        .build_cartesian_2d(x, y)?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(titles[0])
        .y_desc(titles[1])
        .x_label_formatter(x_label)
        .y_label_formatter(y_label)
        .x_labels(if is_narrow { 4 } else { 8 })
        .y_labels(7);
    mesh.light_line_style(TRANSPARENT).bold_line_style(GUIDE.mix(0.2)).label_style((FONT, 15)).draw()?;
    Ok(chart)
}

/// A row of a legend: a stripe of some colour and height, and what it stands for.
struct Legend {
    label: String,
    colour: RGBAColor,
    height: i32,
}

fn line(chart: &mut Chart, points: Vec<(f64, f64)>, colour: RGBColor, label: &str) -> Drawn<Option<Legend>> {
    chart.draw_series(LineSeries::new(points, colour.stroke_width(2)))?;
    Ok(Some(Legend { label: label.into(), colour: colour.into(), height: 2 }))
}

/// Each is its left, right and top. With no bars, there is no key.
fn bars(
    chart: &mut Chart,
    bars: impl IntoIterator<Item = (f64, f64, f64)>,
    colour: impl Into<RGBAColor>,
    label: &str,
) -> Drawn<Option<Legend>> {
    let colour = colour.into();
    let shape = |(left, right, top)| Rectangle::new([(left, 0.0), (right, top)], colour.filled());
    let shapes: Vec<_> = bars.into_iter().map(shape).collect();
    let key = (!shapes.is_empty()).then(|| Legend { label: label.into(), colour, height: 10 });
    chart.draw_series(shapes)?;
    Ok(key)
}

/// In the upper left corner.
fn legend(chart: &Chart, keys: &[Option<Legend>]) -> Drawn {
    const ROW: i32 = 17;
    const CHARACTER: i32 = 7;
    let area = chart.plotting_area().strip_coord_spec();
    let style = TextStyle::from((FONT, 15)).pos(Pos::new(HPos::Left, VPos::Center));
    for (row, key) in (1..).zip(keys.iter().flatten()) {
        let middle = row * ROW;
        let right = 40 + CHARACTER * key.label.len() as i32;
        area.draw(&Rectangle::new([(6, middle - ROW / 2), (right, middle - ROW / 2 + ROW)], WHITE.mix(0.85).filled()))?;
        area.draw(&Rectangle::new(
            [(12, middle - key.height / 2), (30, middle + key.height / 2)],
            key.colour.filled(),
        ))?;
        area.draw_text(&key.label, &style, (38, middle))?;
    }
    Ok(())
}

pub fn profile(profile: &Profile, sheet: Canvas) -> Result<String> {
    let len = profile.terms().max(1) as f64;
    let runs = profile.envelope(RUNS);
    let is_long = profile.terms() > SHORT_PROFILE;
    // The first and last jump of each run, which is every jump if there are few.
    let mut stairs = vec![(0.0, 0.0)];
    let mut level = 0.0;
    let mut run = (usize::MAX, 0);
    for (at, complexity) in profile.jumps() {
        run = if at < run.0 && run.1 > 0 { (run.0, run.1 + 1) } else { (at + profile.terms() / RUNS + 1, 1) };
        stairs.truncate(stairs.len() - if run.1 > 2 { 2 } else { 0 });
        stairs.extend([(at as f64, std::mem::replace(&mut level, complexity as f64)), (at as f64, complexity as f64)]);
    }
    stairs.push((len, level));
    let perfection = profile
        .first_imperfection()
        .map_or("perfect".into(), |len| format!("not perfect from length {}", grouped(len)));
    let verdict =
        format!("complexity {} in {}; {perfection}", grouped(profile.complexity()), counted(profile.terms(), "term"));
    svg("Linear complexity profile", sheet, (verdict, INK), if is_long { 730 } else { 510 }, |area| {
        let (upper, lower) = area.split_vertically(area.dim_in_pixel().1 * if is_long { 55 } else { 97 } / 100);
        let mut chart =
            axes(&upper, [0.0..len, 0.0..1.05 * level.max(len / 2.0)], ["length n", "complexity"], [&whole, &whole])?;
        let half = line(&mut chart, vec![(0.0, 0.0), (len, len / 2.0)], GUIDE, "n/2")?;
        let complexity = line(&mut chart, stairs, INK, "complexity of the first n terms")?;
        legend(&chart, &[half, complexity])?;
        if !is_long {
            return Ok(());
        }
        let reach = runs.iter().map(|run| run.1.abs().max(run.2.abs())).max().unwrap_or(0) as f64 * 0.55 + 0.5;
        let mut chart = axes(&lower, [0.0..len, -reach..reach], ["length n", "complexity - n/2"], [&whole, &whole])?;
        let extremes =
            runs.iter().flat_map(|&(at, low, high)| [high, low].map(|twice| (at as f64, twice as f64 / 2.0)));
        chart.draw_series(LineSeries::new(extremes, INK)).map(drop)
    })
}

pub fn nist(test: &NistTest, sheet: Canvas) -> Result<String> {
    let observed = test.counts.bins().map(|count| count as f64);
    let top = observed.iter().chain(&test.expected).fold(1.0, |top: f64, &count| top.max(count));
    let label = |at: &f64| {
        if whole(at).is_empty() { "" } else { BIN_NAMES.get(at.round() as usize).copied().unwrap_or("") }.to_string()
    };
    let block = counted(test.counts.block(), "bit");
    let title = if sheet.1 {
        "T".into()
    } else {
        format!("T, how far the complexity of a block of {block} is from half its length")
    };
    let finding = match &test.streams {
        Some(streams) => format!(
            "{:.2}% of {} reach level {}",
            100.0 * streams.proportion,
            counted(streams.p_values.len(), "stream"),
            test.alpha
        ),
        None => format!("{}, at level {}", p_is(test.p_value), test.alpha),
    };
    svg("NIST linear complexity test", sheet, outcome(test.passed, finding), 510, |area| {
        let mut chart = axes(area, [-0.6..6.6, 0.0..1.2 * top], [&title, "blocks"], [&label, &whole])?;
        let placed = |counts: [f64; 7], shift: f64| {
            (0..7).map(move |bin| (bin as f64 + shift, bin as f64 + shift + 0.36, counts[bin]))
        };
        let observed = bars(&mut chart, placed(observed, -0.38), if test.passed { INK } else { ALARM }, "observed")?;
        let expected = bars(&mut chart, placed(test.expected, 0.02), GUIDE, "expected of random bits")?;
        legend(&chart, &[observed, expected])
    })
}

pub fn planes(test: &PlaneTest, sheet: Canvas) -> Result<String> {
    let half = test.words as f64 / 2.0;
    let right = test.planes.len() as f64 - 0.3;
    let top = test.planes.iter().fold(half, |top, plane| top.max(plane.complexity as f64));
    let worst = test.planes.iter().min_by_key(|plane| plane.complexity).expect("a word has a bit");
    let finding =
        format!("the lowest is bit {}, at {} in {}", worst.bit, grouped(worst.complexity), counted(test.words, "word"));
    svg("Linear complexity of each bit", sheet, outcome(test.passed, finding), 510, |area| {
        let mut chart = axes(
            area,
            [-0.7..right, 0.0..1.35 * top],
            ["bit of the word, from the lowest", "complexity"],
            [&whole, &whole],
        )?;
        // A band behind each failing bit makes the lowest bar the easiest to see.
        let failing = test.planes.iter().filter(|plane| !plane.passed).map(|plane| f64::from(plane.bit));
        chart.draw_series(
            failing.map(|bit| Rectangle::new([(bit - 0.4, 0.0), (bit + 0.4, half)], ALARM.mix(0.3).filled())),
        )?;
        let mut keys = Vec::new();
        for (passed, colour, label) in [(true, INK, "passes"), (false, ALARM, "fails")] {
            // A bar too low to see would look like a missing one.
            let planes = test.planes.iter().filter(|plane| plane.passed == passed);
            keys.push(bars(
                &mut chart,
                planes.map(|plane| {
                    (f64::from(plane.bit) - 0.4, f64::from(plane.bit) + 0.4, (plane.complexity as f64).max(top / 80.0))
                }),
                colour,
                label,
            )?);
        }
        keys.push(line(&mut chart, vec![(-0.7, half), (right, half)], GUIDE, "half the number of words")?);
        legend(&chart, &keys)
    })
}

/// Bands behind the bars, from the bottom to the top.
fn bands(chart: &mut Chart, ranges: Vec<Range<f64>>, colour: RGBAColor, label: &str) -> Drawn<Option<Legend>> {
    bars(chart, ranges.into_iter().map(|range| (range.start, range.end, 100.0)), colour, label)
}

pub fn capture(found: &Identification, sheet: Canvas) -> Result<String> {
    let shape = found.best.as_ref().map(|best| &best.shape);
    let (len, shares) = shape.map_or((found.seen.len, &found.seen.shares), |shape| (shape.len, &shape.shares));
    let len = len.max(1) as f64;
    let verdict = match &found.best {
        Some(best) => (format!("a register of length {}", grouped(best.connection.len() - 1)), INK),
        None => ("no register was found".into(), ALARM),
    };
    let (colour, bar_label) = match &found.best {
        Some(best) if !best.error_positions.is_empty() => (ALARM, "wrong bits"),
        Some(_) => (INK, "ones in the descrambled data"),
        None => (GUIDE, "ones"),
    };
    // Something that is one bit long must still be seen.
    let visible = |start: usize, bits: usize| start as f64..(start as f64 + (bits as f64).max(len / 400.0)).min(len);
    let mut covered = Vec::new();
    let mut headers = Vec::new();
    let mut slips = Vec::new();
    if let Some(shape) = shape {
        let outline = &shape.outline;
        let whole = [outline.range.clone().unwrap_or(0..shape.len)];
        let stretches = if shape.bursts.is_empty() { &whole[..] } else { &shape.bursts };
        covered.extend(stretches.iter().map(|stretch| visible(stretch.start, stretch.len())));
        slips.extend(outline.slips.iter().map(|slip| visible(slip.position, slip.gained())));
        if let Some(header) = outline.header {
            headers.extend(outline.restarts.iter().map(|restart| visible(restart - header, header)));
        }
    }
    let covered_label =
        if shape.is_some_and(|shape| !shape.bursts.is_empty()) { "burst" } else { "the register holds" };
    // Past a few dozen, the headers would hide everything else.
    let every = headers.len().div_ceil(MOST_HEADERS).max(1);
    let header_label =
        if every > 1 { format!("one header in {every}") } else { "header, where it starts afresh".into() };

    // The room above 100 is for the legend.
    let percentage = |share: &f64| if *share > 100.0 { String::new() } else { whole(share) };
    svg("Capture", sheet, verdict, 480, |area| {
        let mut chart = axes(
            area,
            [0.0..len, 0.0..135.0],
            ["position, in bits", "share of the bits, in %"],
            [&whole, &percentage],
        )?;
        let covered = bands(&mut chart, covered, INK.mix(0.2), covered_label)?;
        let headers = bands(&mut chart, headers.into_iter().step_by(every).collect(), GUIDE.mix(0.8), &header_label)?;
        let slips = bands(&mut chart, slips, SLIP.mix(1.0), "slip")?;
        let edge = |bin: usize| len * bin as f64 / shares.len() as f64;
        let raised = shares.iter().enumerate().filter(|entry| *entry.1 > 0.0);
        let shares = bars(
            &mut chart,
            raised.map(|(bin, share)| (edge(bin), edge(bin + 1), (100.0 * share).max(1.0))),
            colour,
            bar_label,
        )?;
        legend(&chart, &[covered, headers, slips, shares])
    })
}
