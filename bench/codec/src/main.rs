//! Prints the codec benchmark as Markdown. A file given as an argument is timed as well.

mod data;
mod files;
mod huff0;
mod ours;
mod race;
mod zlib;

use std::{env, fs};

use anyhow::{Context, Result, ensure};
use huffman::Format;

use huff0::{Huff0, Streams};
use ours::Ours;
use race::Codec;
use zlib::Zlib;

const SAMPLE_BYTES: usize = 32_000_000;

fn main() -> Result<()> {
    ensure!(!cfg!(debug_assertions), "run the benchmark with --release");
    let mut paths: Vec<_> = env::args().skip(1).collect();
    let skips_files = paths.extract_if(.., |arg| arg == "--skip-files").count() > 0;
    // This comes first, since a child's peak memory starts from its parent's.
    if !skips_files {
        files::report()?;
    }

    let mut samples = vec![
        ("text".into(), data::text(SAMPLE_BYTES)),
        ("skewed binary".into(), data::skewed(SAMPLE_BYTES)),
        ("base64".into(), data::base64(SAMPLE_BYTES)),
    ];
    for path in paths {
        let file = fs::read(&path).with_context(|| format!("cannot read {path}"))?;
        ensure!(!file.is_empty(), "{path} is empty");
        samples.push((path, file.into_iter().cycle().take(SAMPLE_BYTES).collect()));
    }

    println!("| Data | Format | Work | MB/s | × huff0 4X | × huff0 1X | × zlib |");
    println!("|---|---|---|--:|--:|--:|--:|");
    for (name, text) in &samples {
        let formats = [Format::P3, Format::Duke];
        let codecs: [&mut dyn Codec; 5] = [
            &mut Ours::new(formats[0]),
            &mut Ours::new(formats[1]),
            &mut Huff0::new(Streams::Four),
            &mut Huff0::new(Streams::One),
            &mut Zlib,
        ];
        for (work, times) in race::run(codecs, text)? {
            let (ours, rivals) = times.split_at(formats.len());
            for (format, ours) in formats.iter().zip(ours) {
                let speed = text.len() as f64 / 1e6 / ours.median();
                let ratios: Vec<_> = rivals
                    .iter()
                    .map(|rival| format!("{:.2}", ours.speed_against(rival)))
                    .collect();
                println!(
                    "| {name} | `{format}` | {work} | {speed:.0} | {} |",
                    ratios.join(" | ")
                );
            }
        }
    }
    Ok(())
}
