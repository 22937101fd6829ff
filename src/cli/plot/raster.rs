//! Draws for `plotters` on anti-aliased pixels, with a font that is built in.

use std::convert::Infallible;

use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontTransform,
};
use tiny_skia::{FillRule, LineJoin, Paint, PathBuilder, Pixmap, Rect, Stroke, Transform};
use ttf_parser::{Face, OutlineBuilder};

/// A size in `plotters` over the size of the font, as in its SVG.
const LINE_HEIGHT: f32 = 1.24;

type Painted = Result<(), DrawingErrorKind<Infallible>>;

pub struct Raster<'a> {
    pub pixels: &'a mut Pixmap,
    /// Pixels in one unit of the drawing.
    pub scale: f32,
    pub face: Face<'static>,
}

/// The outlines of a line of text, in the font's units.
#[derive(Default)]
struct Lettering {
    path: PathBuilder,
    pen: f32,
}

impl OutlineBuilder for Lettering {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.pen + x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.pen + x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.pen + x1, y1, self.pen + x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.cubic_to(self.pen + x1, y1, self.pen + x2, y2, self.pen + x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}

impl Raster<'_> {
    /// Strokes a path if it is given a width, and otherwise fills it.
    fn paint(
        &mut self,
        path: PathBuilder,
        place: Transform,
        colour: BackendColor,
        width: Option<u32>,
    ) -> Painted {
        let Some(path) = path.finish() else { return Ok(()) };
        let (mut paint, place) = (Paint::default(), place.post_scale(self.scale, self.scale));
        let (red, green, blue) = colour.rgb;
        paint.set_color_rgba8(red, green, blue, (colour.alpha * 255.0) as u8);
        match width {
            Some(width) => {
                let stroke =
                    Stroke { width: width as f32, line_join: LineJoin::Round, ..Stroke::default() };
                self.pixels.stroke_path(&path, &paint, &stroke, place, None);
            }
            None => self.pixels.fill_path(&path, &paint, FillRule::Winding, place, None),
        }
        Ok(())
    }

    fn shape(&mut self, path: PathBuilder, style: &impl BackendStyle, fill: bool) -> Painted {
        self.paint(
            path,
            Transform::identity(),
            style.color(),
            (!fill).then(|| style.stroke_width()),
        )
    }
}

impl DrawingBackend for Raster<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        let units = |pixels: u32| (pixels as f32 / self.scale).round() as u32;
        (units(self.pixels.width()), units(self.pixels.height()))
    }

    fn ensure_prepared(&mut self) -> Painted {
        Ok(())
    }

    fn present(&mut self) -> Painted {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> Painted {
        self.draw_rect((x, y), (x + 1, y + 1), &colour, true)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
        fill: bool,
    ) -> Painted {
        let mut path = PathBuilder::new();
        if let Some(rect) = Rect::from_ltrb(from.0 as f32, from.1 as f32, to.0 as f32, to.1 as f32)
        {
            path.push_rect(rect);
        }
        self.shape(path, style, fill)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        points: I,
        style: &S,
    ) -> Painted {
        let mut path = PathBuilder::new();
        for (x, y) in points {
            let extend = if path.is_empty() { PathBuilder::move_to } else { PathBuilder::line_to };
            extend(&mut path, x as f32, y as f32);
        }
        self.shape(path, style, false)
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        (x, y): BackendCoord,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> Painted {
        let mut path = PathBuilder::new();
        path.push_circle(x as f32, y as f32, radius as f32);
        self.shape(path, style, fill)
    }

    fn draw_text<S: BackendTextStyle>(
        &mut self,
        text: &str,
        style: &S,
        (x, y): BackendCoord,
    ) -> Painted {
        let mut outline = Lettering::default();
        for glyph in text.chars().map(|c| self.face.glyph_index(c).unwrap_or_default()) {
            self.face.outline_glyph(glyph, &mut outline);
            outline.pen += f32::from(self.face.glyph_hor_advance(glyph).unwrap_or(0));
        }
        let em = f32::from(self.face.units_per_em());
        let left = match style.anchor().h_pos {
            HPos::Left => 0.0,
            HPos::Center => 0.5,
            HPos::Right => 1.0,
        };
        let down = match style.anchor().v_pos {
            VPos::Top => 0.76,
            VPos::Center => 0.3,
            VPos::Bottom => -0.3,
        };
        let angle = match style.transform() {
            FontTransform::None => 0.0,
            FontTransform::Rotate90 => 90.0,
            FontTransform::Rotate180 => 180.0,
            FontTransform::Rotate270 => 270.0,
        };
        let size = style.size() as f32 / LINE_HEIGHT / em;
        let place = Transform::from_translate(-left * outline.pen, -down * em)
            .post_scale(size, -size)
            .post_rotate(angle)
            .post_translate(x as f32, y as f32);
        self.paint(outline.path, place, style.color(), None)
    }
}
