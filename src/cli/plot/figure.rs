//! Lays panels out, with their axes, legends and colours.

use std::ops::Range;

use anyhow::{Context, Result, anyhow};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters_backend::text_anchor::{HPos, Pos, VPos};
use tiny_skia::{ColorU8, Pixmap};

/// `plotters` rounds to whole units, so a drawing has this many to a pixel of its nominal size.
pub const UNIT: i32 = 10;
/// The nominal size of a panel.
const PANEL: (i32, i32) = (720, 480);
const FONT: &str = "DejaVu Sans, Verdana, sans-serif";
/// The palette of Okabe and Ito, which stays distinct for colour-blind readers.
const COLOURS: [u32; 7] = [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000];
const LEGEND_ROWS: usize = 16;
/// With more points than this a sequence gets no markers.
const MARKED: usize = 120;

/// A rectangle of a drawing: its columns and its rows.
type Area = (Range<i32>, Range<i32>);

pub struct Trace {
    pub label: String,
    pub points: Vec<(f64, f64)>,
}

pub enum Content {
    Curves(Vec<Trace>),
    /// Curves of `log₁₀` of a quantity.
    Logarithms(Vec<Trace>),
    /// The same against a whole number.
    Sequences(Vec<Trace>),
    /// A square of values over [−1, 1]², from the top row. NaN is left blank.
    Field(Vec<f64>),
}

pub struct Chart {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    pub content: Content,
}

/// Pixels to be stretched over a rectangle of the drawing.
pub struct Image {
    pub pixels: Pixmap,
    pub place: Area,
}

fn columns(panels: &[Chart]) -> usize {
    panels.len().min(2)
}

/// The size of the drawing, in units.
pub fn size(panels: &[Chart]) -> (u32, u32) {
    let (columns, rows) = (columns(panels) as i32, panels.len().div_ceil(columns(panels)) as i32);
    ((columns * PANEL.0 * UNIT) as u32, (rows * PANEL.1 * UNIT) as u32)
}

fn font(size: i32) -> TextStyle<'static> {
    (FONT, size * UNIT).into_font().color(&BLACK)
}

fn colour(at: usize, count: usize) -> RGBColor {
    if count <= COLOURS.len() {
        let [_, red, green, blue] = COLOURS[at].to_be_bytes();
        return RGBColor(red, green, blue);
    }
    let colour = colorous::VIRIDIS.eval_continuous(0.9 * at as f64 / (count - 1) as f64);
    RGBColor(colour.r, colour.g, colour.b)
}

/// The digits and the minus of `number`, each replaced by its own in `glyphs`.
fn respell(number: i64, glyphs: &str) -> String {
    number.to_string().chars().filter_map(|c| glyphs.chars().nth("0123456789-".find(c)?)).collect()
}

pub fn subscript(number: usize) -> String {
    respell(number as i64, "₀₁₂₃₄₅₆₇₈₉₋")
}

fn power_of_ten(exponent: f64) -> String {
    format!("10{}", respell(exponent.round() as i64, "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"))
}

fn tick(x: f64) -> String {
    let x: f64 = format!("{x:.5e}").parse().unwrap_or(x);
    let text = if x == 0.0 || (1e-3..1e6).contains(&x.abs()) {
        format!("{}", x + 0.0)
    } else {
        format!("{x:e}")
    };
    text.replace('-', "−")
}

/// The range of `values`, widened by a share of itself, and to at least `least`.
fn span(values: impl Iterator<Item = f64> + Clone, margin: f64, least: f64) -> Range<f64> {
    let (low, high) = (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max));
    let extra = (margin * (high - low)).max((least - (high - low)) / 2.0);
    low - extra..high + extra
}

/// Round numbers in a range, a whole number apart if `whole`.
fn ticks(range: &Range<f64>, whole: bool) -> Vec<f64> {
    let least = ((range.end - range.start) / 8.0).max(f64::from(whole));
    let steps = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * 10f64.powf(least.log10().floor()));
    let step = steps.into_iter().find(|&step| step >= least).unwrap_or(least);
    ((range.start / step).ceil() as i64..=(range.end / step).floor() as i64)
        .map(|at| at as f64 * step)
        .collect()
}

/// Draws the panels, and returns the images that go on top.
pub fn draw(backend: impl DrawingBackend, panels: &[Chart]) -> Result<Vec<Image>> {
    let root = backend.into_drawing_area();
    let areas = root.split_evenly((panels.len().div_ceil(columns(panels)), columns(panels)));
    let mut images = Vec::new();
    let failed = |error| anyhow!("cannot draw the picture: {error}");
    root.fill(&WHITE).map_err(failed)?;
    for (area, panel) in areas.iter().zip(panels) {
        let places = draw_panel(area, panel).map_err(failed)?;
        if let Content::Field(values) = &panel.content {
            let (side, top) = (values.len().isqrt(), largest(values));
            let bar = Vec::from_iter((0..=256).map(|at| 1.0 - f64::from(at) / 128.0));
            for (pixels, place) in
                [paint(values, side, top), paint(&bar, 1, 1.0)].into_iter().zip(places)
            {
                images.push(Image { pixels: pixels.context("cannot draw an empty slice")?, place });
            }
        }
    }
    root.present().map_err(failed)?;
    Ok(images)
}

fn largest(values: &[f64]) -> f64 {
    Some(values.iter().fold(0.0, |top, y| y.abs().max(top)))
        .filter(|top| top.is_normal())
        .unwrap_or(1.0)
}

/// Red for values near `top`, and blue for those near `−top`.
fn paint(values: &[f64], width: usize, top: f64) -> Option<Pixmap> {
    let mut pixels = Pixmap::new(width as u32, (values.len() / width) as u32)?;
    for (pixel, value) in pixels.pixels_mut().iter_mut().zip(values).filter(|(_, y)| !y.is_nan()) {
        let colour = colorous::RED_BLUE.eval_continuous(0.5 - 0.5 * value / top);
        *pixel = ColorU8::from_rgba(colour.r, colour.g, colour.b, 255).premultiply();
    }
    Some(pixels)
}

type Drawn<T, B> = Result<T, DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

/// Draws all but its images, and returns where those of a field go.
fn draw_panel<B: DrawingBackend>(
    area: &DrawingArea<B, Shift>,
    panel: &Chart,
) -> Drawn<[Area; 2], B> {
    let text = |text: &str, size, across, (x, y): (i32, i32)| {
        area.draw_text(text, &font(size).pos(Pos::new(across, VPos::Center)), (x, y))
    };
    let (curves, is_log) = match &panel.content {
        Content::Curves(curves) => (&curves[..], false),
        Content::Logarithms(curves) | Content::Sequences(curves) => (&curves[..], true),
        Content::Field(_) => (&[][..], false),
    };
    let is_sequence = matches!(panel.content, Content::Sequences(_));
    let points = curves.iter().flat_map(|curve| &curve.points);
    let (xs, ys) = (points.clone().map(|point| point.0), points.map(|point| point.1));
    let height = ys.clone().fold(0.0, |top, y| y.abs().max(top));
    // The frame, in pixels: left, top, right and bottom.
    let (frame, x_range, y_range) = match panel.content {
        Content::Field(_) => ([160, 44, 540, 424], -1.0..1.0, -1.0..1.0),
        Content::Logarithms(_) => ([96, 44, 600, 424], 0.0..1.0, span(ys, 0.04, 2.2)),
        Content::Sequences(_) => ([96, 44, 600, 424], span(xs, 0.02, 1.0), span(ys, 0.04, 2.2)),
        _ => ([96, 44, 600, 424], span(xs, 0.0, 0.0), span(ys, 0.04, (height / 100.0).max(1e-300))),
    };
    let [left, top, right, bottom] = frame.map(|pixels| pixels * UNIT);
    let inner = area.clone().shrink((left, top), (right - left, bottom - top));
    let mut chart =
        ChartBuilder::on(&inner).build_cartesian_2d(x_range.clone(), y_range.clone())?;
    let (origin, hairline) = (area.get_base_pixel(), BLACK.stroke_width(UNIT as u32));
    let at = |x, y| {
        let (x, y) = chart.backend_coord(&(x, y));
        (x - origin.0, y - origin.1)
    };
    let line = |from, to, style| area.draw(&PathElement::new([from, to], style));
    let grid = RGBAColor(0, 0, 0, if curves.is_empty() { 0.0 } else { 0.1 })
        .stroke_width(UNIT as u32 * 2 / 3);
    for value in ticks(&x_range, is_sequence) {
        let (x, _) = at(value, y_range.start);
        line((x, top), (x, bottom), grid)?;
        line((x, bottom), (x, bottom + 5 * UNIT), hairline)?;
        text(&tick(value), 17, HPos::Center, (x, bottom + 17 * UNIT))?;
    }
    for value in ticks(&y_range, is_log) {
        let (_, y) = at(x_range.start, value);
        line((left, y), (right, y), grid)?;
        line((left - 5 * UNIT, y), (left, y), hairline)?;
        text(
            &if is_log { power_of_ten(value) } else { tick(value) },
            17,
            HPos::Right,
            (left - 9 * UNIT, y),
        )?;
    }
    let middle = ((left + right) / 2, (top + bottom) / 2);
    let title_size = (1400 / panel.title.chars().count().max(1) as i32).clamp(8, 20);
    text(&panel.title, title_size, HPos::Center, (middle.0, 22 * UNIT))?;
    text(&panel.x_label, 19, HPos::Center, (middle.0, bottom + 40 * UNIT))?;
    let upright =
        font(19).transform(FontTransform::Rotate270).pos(Pos::new(HPos::Center, VPos::Center));
    area.draw_text(
        &panel.y_label,
        &upright,
        (left - if curves.is_empty() { 56 } else { 78 } * UNIT, middle.1),
    )?;

    let rows = curves.len().min(LEGEND_ROWS);
    for (index, curve) in curves.iter().enumerate() {
        let colour = colour(index, curves.len());
        let style = colour.stroke_width(UNIT as u32 * 3 / 2);
        chart.draw_series(LineSeries::new(curve.points.iter().copied(), style))?;
        if is_sequence && curve.points.len() <= MARKED {
            chart.draw_series(
                curve.points.iter().map(|&point| Circle::new(point, 5 * UNIT / 2, colour.filled())),
            )?;
        }
        // Of many curves, the legend names evenly spread ones.
        if let Some(row) =
            (0..rows).find(|row| row * (curves.len() - 1) / (rows - 1).max(1) == index)
        {
            let y = top + (10 + 22 * row as i32) * UNIT;
            line(
                (right + 12 * UNIT, y),
                (right + 34 * UNIT, y),
                colour.stroke_width(2 * UNIT as u32),
            )?;
            text(&curve.label, 17, HPos::Left, (right + 40 * UNIT, y))?;
        }
    }
    let outline = |left, right| {
        area.draw(&PathElement::new(
            [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)],
            hairline,
        ))
    };
    outline(left, right)?;
    let bar = (right + 22 * UNIT, right + 40 * UNIT);
    if let Content::Field(values) = &panel.content {
        outline(bar.0, bar.1)?;
        let most = largest(values);
        for value in ticks(&(-most..most), false) {
            let y = middle.1 - (value / most * f64::from(bottom - middle.1)) as i32;
            line((bar.1, y), (bar.1 + 5 * UNIT, y), hairline)?;
            text(&tick(value), 17, HPos::Left, (bar.1 + 9 * UNIT, y))?;
        }
    }
    let inside =
        |start: i32, end: i32, origin: i32| origin + start + UNIT / 2..origin + end - UNIT / 2;
    Ok([(left, right), bar]
        .map(|(left, right)| (inside(left, right, origin.0), inside(top, bottom, origin.1))))
}
