//! Turns panels into the bytes of a picture.

use std::fmt::Write;
use std::path::Path;

use anyhow::{Context, Result};
use base64::prelude::{BASE64_STANDARD, Engine};
use plotters::backend::SVGBackend;
use tiny_skia::{FilterQuality, Pixmap, PixmapPaint, Transform};

use super::figure::{self, Chart, Image, UNIT};
use super::raster::Raster;
use crate::messages::usage;

/// Pixels of a PNG to one of the nominal size: enough for print.
const DENSITY: f32 = 2.0;

type Render = fn(&[Chart]) -> Result<Vec<u8>>;

/// The encoder that a file's extension asks for.
pub fn for_path(path: &Path) -> Result<Render> {
    match path.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "svg" => Ok(svg),
        Some(extension) if extension == "png" => Ok(png),
        _ => Err(usage(format!(
            "unknown picture format for {}; give -o a name that ends in .svg or .png",
            path.display()
        ))),
    }
}

fn svg(panels: &[Chart]) -> Result<Vec<u8>> {
    let (mut text, (width, height)) = (String::new(), figure::size(panels));
    let images = figure::draw(SVGBackend::with_string(&mut text, (width, height)), panels)?;
    let size = |unit: u32| format!(r#"width="{}" height="{}""#, width / unit, height / unit);
    let mut text =
        text.replacen(&size(1), &format!(r#"{} stroke-linejoin="round""#, size(UNIT as u32)), 1);
    text.truncate(text.rfind("</svg>").unwrap_or(text.len()));
    for Image { pixels, place: (x, y) } in images {
        writeln!(
            text,
            r#"<image x="{}" y="{}" width="{}" height="{}" preserveAspectRatio="none" href="data:image/png;base64,{}"/>"#,
            x.start,
            y.start,
            x.len(),
            y.len(),
            BASE64_STANDARD.encode(pixels.encode_png()?)
        )?;
    }
    Ok((text + "</svg>\n").into_bytes())
}

fn png(panels: &[Chart]) -> Result<Vec<u8>> {
    let ((width, height), scale) = (figure::size(panels), DENSITY / UNIT as f32);
    let scaled = |units: u32| (units as f32 * scale).round() as u32;
    let mut canvas =
        Pixmap::new(scaled(width), scaled(height)).context("cannot draw an empty picture")?;
    let face = ttf_parser::Face::parse(dejavu::sans::regular(), 0)?;
    for Image { pixels, place: (x, y) } in
        figure::draw(Raster { pixels: &mut canvas, scale, face }, panels)?
    {
        let stretch = Transform::from_scale(
            x.len() as f32 / pixels.width() as f32,
            y.len() as f32 / pixels.height() as f32,
        );
        let place = stretch.post_translate(x.start as f32, y.start as f32).post_scale(scale, scale);
        let paint = PixmapPaint { quality: FilterQuality::Bilinear, ..PixmapPaint::default() };
        canvas.draw_pixmap(0, 0, pixels.as_ref(), &paint, place, None);
    }
    Ok(canvas.encode_png()?)
}
