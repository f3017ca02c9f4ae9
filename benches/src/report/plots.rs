//! Cactus and scatter plots, as SVG.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::prelude::*;

use super::printable;
use super::summary::{Cell, Metric, Summary};
use crate::error::{Error, Result};
use crate::record::Status;

const SIZE: (u32, u32) = (480, 420);
const TITLE: (&str, u32) = ("sans-serif", 20);
const LABEL: (&str, u32) = ("sans-serif", 16);
const GRID: RGBColor = RGBColor(228, 228, 228);
/// The palette of Okabe and Ito, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = DrawResult<(), SVGBackend<'static>>;

pub struct Plot {
    pub file_name: String,
    pub svg: String,
}

/// For each metric a cactus plot, and a scatter plot of each pair of contenders.
pub fn draw(summary: &Summary) -> Result<Vec<Plot>> {
    let mut plots = Vec::new();
    for metric in Metric::ALL {
        let file_name = format!("cactus-{}.svg", names(metric)[0]);
        plots.push(plot(file_name, |area| cactus(area, summary, metric))?);
    }
    for (number, pair) in (1..).zip(summary.pairs()) {
        for metric in Metric::ALL {
            let file_name = format!("scatter-{}-{number}.svg", names(metric)[0]);
            plots.push(plot(file_name, |area| scatter(area, summary, pair, metric))?);
        }
    }
    Ok(plots)
}

/// The word in file names, the title, and the unit.
fn names(metric: Metric) -> [&'static str; 3] {
    match metric {
        Metric::Time => ["time", "Wall-clock time", "seconds"],
        Metric::Memory => ["memory", "Peak memory", "MB"],
        Metric::Gates => ["gates", "Interpolant size", "AND gates"],
    }
}

/// Whether a plot might get this name.
pub fn is_file_name(name: &str) -> bool {
    name.strip_suffix(".svg")
        .is_some_and(|stem| stem.starts_with("cactus-") || stem.starts_with("scatter-"))
}

fn plot(file_name: String, paint: impl FnOnce(&Area) -> Drawn) -> Result<Plot> {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
    let drawn = area.fill(&WHITE).and_then(|()| paint(&area)).and_then(|()| area.present());
    drawn.map_err(|error| Error::Failed(format!("{file_name}: {error}")))?;
    drop(area);
    Ok(Plot { file_name, svg })
}

fn frame<'a, 'b>(area: &'a Area<'b>, metric: Metric) -> ChartBuilder<'a, 'static, SVGBackend<'b>> {
    let mut builder = ChartBuilder::on(area);
    builder.caption(names(metric)[1], TITLE).margin(10).margin_right(22);
    builder.x_label_area_size(44).y_label_area_size(62);
    builder
}

/// Each contender's figures in ascending order.
fn cactus(area: &Area, summary: &Summary, metric: Metric) -> Drawn {
    let sorted = |name: &str| {
        let cells = summary.cells(None, name);
        let mut values: Vec<f64> = cells.iter().filter_map(|cell| cell.positive(metric)).collect();
        values.sort_by(f64::total_cmp);
        values
    };
    let series: Vec<_> = summary.contenders.iter().map(|first| sorted(&first.contender)).collect();
    let range = decades(series.iter().flatten().copied());
    let mut chart =
        frame(area, metric).build_cartesian_2d(0..summary.rows.len() + 1, range.log_scale())?;
    let mut mesh = chart.configure_mesh();
    mesh.label_style(LABEL)
        .bold_line_style(GRID)
        .max_light_lines(1)
        .light_line_style(TRANSPARENT)
        .y_label_formatter(&|&y| tick(y));
    mesh.x_desc("instances solved").y_desc(names(metric)[2]).draw()?;
    for ((values, first), &colour) in
        series.iter().zip(&summary.contenders).zip(COLOURS.iter().cycle())
    {
        let points = (1..).zip(values.iter().copied());
        let style = colour.filled().stroke_width(2);
        let line = chart.draw_series(LineSeries::new(points, style).point_size(2))?;
        line.label(printable(&first.contender))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::UpperLeft).label_font(LABEL);
    legend.background_style(WHITE.mix(0.8)).draw()
}

/// One point an instance, coloured by directory. Below the diagonal, the first of the pair wins.
fn scatter(area: &Area, summary: &Summary, pair: [&str; 2], metric: Metric) -> Drawn {
    // An unsolved instance has a time, the limit, but no other figure.
    let place = |cell: &Cell| {
        let ran = metric == Metric::Time && cell.worst().status != Status::Unreadable;
        cell.positive(metric).or(ran.then_some(cell.worst().time_limit))
    };
    let points = |scope| -> Vec<((f64, f64), bool)> {
        let point = |[y, x]: [&Cell; 2]| {
            Some(((place(x)?, place(y)?), x.worst().is_solved() && y.worst().is_solved()))
        };
        summary.meetings(scope, pair).into_iter().filter_map(point).collect()
    };
    let range = decades(points(None).into_iter().flat_map(|((x, y), _)| [x, y]));
    let diagonal = [(range.start, range.start), (range.end, range.end)];
    let mut chart =
        frame(area, metric).build_cartesian_2d(range.clone().log_scale(), range.log_scale())?;
    let [y_name, x_name] = pair.map(|name| format!("{} ({})", printable(name), names(metric)[2]));
    let mut mesh = chart.configure_mesh();
    mesh.label_style(LABEL)
        .bold_line_style(GRID)
        .max_light_lines(1)
        .light_line_style(TRANSPARENT)
        .x_desc(x_name)
        .y_desc(y_name);
    mesh.x_label_formatter(&|&x| tick(x)).y_label_formatter(&|&y| tick(y)).draw()?;
    chart.draw_series(LineSeries::new(diagonal, BLACK.mix(0.4)))?;
    let mut scopes = summary.scopes();
    let has_colours = scopes.len() <= COLOURS.len() + 1;
    scopes.retain(|scope| scope.is_some() == has_colours);
    for (scope, colour) in scopes.into_iter().zip(COLOURS) {
        let style =
            move |solved| ShapeStyle { color: colour.mix(0.8), filled: solved, stroke_width: 1 };
        let dots = points(scope).into_iter().map(|(at, solved)| Circle::new(at, 4, style(solved)));
        let series = chart.draw_series(dots)?.label(printable(scope.unwrap_or("all")));
        series.legend(move |(x, y)| Circle::new((x + 12, y), 4, style(true)));
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::UpperLeft).label_font(LABEL).draw()
}

/// A range around all values that has at least two powers of ten to label.
fn decades(values: impl Iterator<Item = f64>) -> Range<f64> {
    let exponents = values.map(|value| value.log10().clamp(-6.0, 18.0)).map(|e| (e, e));
    let (low, high) = exponents.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
    // The slack keeps rounding from losing the labels at the ends.
    0.9 * 10f64.powf(low.floor())..1.1 * 10f64.powf(high.ceil().max(low.floor() + 1.0))
}

fn tick(value: f64) -> String {
    let (unit, suffix) = [(1e9, "G"), (1e6, "M"), (1e3, "k")]
        .into_iter()
        .find(|&(unit, _)| value > 0.999 * unit)
        .unwrap_or((1.0, ""));
    format!("{}{suffix}", (value / unit * 1e6).round() / 1e6)
}
