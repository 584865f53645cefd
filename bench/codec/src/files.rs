//! Measures the `huffman` command from file to file: its peak memory, and how its time grows.

use std::env;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use crate::data;
use crate::race::median;

const MEGABYTE: usize = 1_000_000;
const SIZES_IN_MB: [usize; 2] = [250, 1000];
const ROUNDS: usize = 3;
/// What is measured: its name, its arguments, and a file to pipe in.
const WORK: [(&str, &str, Option<&str>); 4] = [
    ("compress a file", "compress text -o file.short", None),
    ("compress a pipe", "compress - -o pipe.short", Some("text")),
    ("decompress a file", "decompress file.short -o back", None),
    (
        "decompress a pipe",
        "decompress - --code pipe.code -o back",
        Some("pipe.short"),
    ),
];

pub fn report() -> Result<()> {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let build = ["build", "--quiet", "--release", "--package", "huffman"];
    let status = Command::new(env!("CARGO"))
        .args(build)
        .args(["--target-dir", "target"])
        .current_dir(&repository)
        .status()?;
    ensure!(status.success(), "cannot build the huffman command");
    let program = repository.join("target/release/huffman");

    let piece = data::text(MEGABYTE);
    let [small, large] = SIZES_IN_MB.map(|size| measure(&program, &piece, size));
    println!(
        "| Work on 1 GB | Peak memory | User time | System time | User time per byte ÷ that of 250 MB |"
    );
    println!("|---|--:|--:|--:|--:|");
    for ((name, ..), (small, large)) in WORK.iter().zip(small?.iter().zip(large?)) {
        let Usage {
            user,
            system,
            peak_bytes,
        } = large;
        let growth = user / small.user * SIZES_IN_MB[0] as f64 / SIZES_IN_MB[1] as f64;
        let peak = peak_bytes as f64 / MEGABYTE as f64;
        println!("| {name} | {peak:.1} MB | {user:.2} s | {system:.2} s | {growth:.2} |");
    }
    println!();
    Ok(())
}

#[derive(Clone, Copy, Default)]
struct Usage {
    /// Seconds of CPU time.
    user: f64,
    system: f64,
    peak_bytes: u64,
}

/// The median time and highest peak of each kind of work, on `copies` of `piece`.
fn measure(program: &Path, piece: &[u8], copies: usize) -> Result<Vec<Usage>> {
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    let mut text = File::create(folder.join("text"))?;
    (0..copies).try_for_each(|_| text.write_all(piece))?;

    let mut usages = [[Usage::default(); ROUNDS]; WORK.len()];
    for round in 0..ROUNDS {
        for (usage, (_, args, piped)) in usages.iter_mut().zip(WORK) {
            usage[round] = run(program, folder, args, piped)?;
            if args.starts_with("decompress") {
                require_copies(&folder.join("back"), piece, copies)?;
                fs::remove_file(folder.join("back"))?;
            }
        }
        // Left in place, their removal would be charged to the next round.
        for output in ["file.short", "file.code", "pipe.short", "pipe.code"] {
            fs::remove_file(folder.join(output))?;
        }
    }
    let summary = |rounds: &[Usage; ROUNDS]| Usage {
        user: median(rounds.map(|usage| usage.user)),
        system: median(rounds.map(|usage| usage.system)),
        peak_bytes: rounds
            .iter()
            .map(|usage| usage.peak_bytes)
            .fold(0, u64::max),
    };
    Ok(usages.iter().map(summary).collect())
}

fn run(program: &Path, folder: &Path, args: &str, piped: Option<&str>) -> Result<Usage> {
    let mut command = Command::new(program);
    let mut child = command
        .args(args.split(' '))
        .current_dir(folder)
        .stdin(Stdio::piped())
        .spawn()?;
    let mut pipe = child.stdin.take().context("no pipe")?;
    if let Some(name) = piped {
        io::copy(&mut File::open(folder.join(name))?, &mut pipe)?;
    }
    drop(pipe);
    let used = child.wait4()?;
    ensure!(used.status.success(), "`huffman {args}` failed");
    Ok(Usage {
        user: used.rusage.utime.as_secs_f64(),
        system: used.rusage.stime.as_secs_f64(),
        peak_bytes: used.rusage.maxrss,
    })
}

fn require_copies(path: &Path, piece: &[u8], copies: usize) -> Result<()> {
    let (mut file, mut buffer) = (File::open(path)?, piece.to_vec());
    for _ in 0..copies {
        file.read_exact(&mut buffer)?;
        ensure!(buffer == piece, "the text came back changed");
    }
    ensure!(file.read(&mut buffer)? == 0, "the text came back longer");
    Ok(())
}
