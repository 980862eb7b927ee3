//! Runs the AgX contrast curve over a generated scene, and writes it beside a clipped copy.
//!
//! ```text
//! cargo run --release --example tone_map [PATH]    # target/tone_map.png unless given
//! ```
//!
//! The curve and its range of exposures are those of three.js, `tonemapping_pars_fragment.glsl.js`.
//! Full AgX also changes colour space on either side of the curve.

mod common;

use horner_runtime::{dispatch, poly};
use std::error::Error;
use std::fs::{self, File};
use std::hint::black_box;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

const WIDTH: usize = 1280;
const HEIGHT: usize = 400;
/// The base-2 logarithms of the light that the curve maps to black and to white.
const DARKEST: f32 = -12.47393;
const BRIGHTEST: f32 = 4.026069;

/// Maps exposures between 0 and 1 to display values.
#[dispatch]
fn contrast(exposures: &[f32], display: &mut [f32]) {
    for (y, x) in display.iter_mut().zip(exposures) {
        *y = poly! { 15.5x^6 - 40.14x^5 + 31.96x^4 - 6.868x^3 + 0.4298x^2 + 0.1191x - 0.00232 };
    }
}

/// Places light on a logarithmic scale, from 0 at the darkest to 1 at the brightest.
fn exposure(light: f32) -> f32 {
    ((light.log2() - DARKEST) / (BRIGHTEST - DARKEST)).clamp(0.0, 1.0)
}

/// Linear RGB light at a pixel: a low sun behind hills, far brighter than a screen can show.
fn sunset(column: usize, row: usize) -> [f32; 3] {
    let (x, y) = (column as f32 / HEIGHT as f32, row as f32 / HEIGHT as f32);
    let from_sun = (x - 2.0).hypot(y - 0.4);
    let glow = 0.25 / (from_sun * from_sun + 0.01);
    let disc = ((0.07 - from_sun) * 200.0).clamp(0.0, 1.0) * 30.0;
    let mut light = [
        0.03 + 0.5 * y + glow + disc,
        0.07 + 0.2 * y + 0.42 * glow + disc,
        0.22 + 0.12 * glow + disc,
    ];
    for ridge in [1.0_f32, 2.0, 3.0, 4.0] {
        let waves = (x * (4.5 - 0.6 * ridge) + 2.1 * ridge).sin() + 0.3 * (x * 9.0 + ridge).sin();
        let below_crest = y - (0.44 + 0.11 * ridge + 0.04 * waves);
        let cover = (below_crest * HEIGHT as f32).clamp(0.0, 1.0);
        for (channel, shade) in light.iter_mut().zip([0.7, 0.64, 0.55]) {
            *channel *= 1.0 - cover * shade;
        }
    }
    light
}

fn write_png(path: &Path, rgb: &[u8]) -> Result<(), Box<dyn Error>> {
    path.parent().map(fs::create_dir_all).transpose()?;
    let rows = rgb.len() / (3 * WIDTH);
    let mut png = png::Encoder::new(BufWriter::new(File::create(path)?), WIDTH as u32, rows as u32);
    png.set_color(png::ColorType::Rgb);
    let mut writer = png.write_header()?;
    writer.write_image_data(rgb)?;
    Ok(writer.finish()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let default = || Path::new(env!("CARGO_MANIFEST_DIR")).join("target/tone_map.png");
    let path = std::env::args_os().nth(1).map_or_else(default, PathBuf::from);

    let scene: Vec<f32> = (0..WIDTH * HEIGHT).flat_map(|i| sunset(i % WIDTH, i / WIDTH)).collect();
    let exposures: Vec<f32> = scene.iter().copied().map(exposure).collect();
    let mut mapped = vec![0.0; scene.len()];
    let nanoseconds = common::nanoseconds_each(WIDTH * HEIGHT, || {
        contrast(black_box(&exposures), black_box(&mut mapped));
    });
    common::print_conditions();
    println!("The curve runs at {:.0} RGB megapixels a second.", 1e3 / nanoseconds);

    let clipped = scene.iter().map(|light| light.powf(1.0 / 2.2));
    let rgb: Vec<u8> = clipped.chain(mapped).map(|value| (value * 255.0).round() as u8).collect();
    write_png(&path, &rgb).map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    println!("Wrote {}: clipped above, AgX below.", path.display());
    Ok(())
}
