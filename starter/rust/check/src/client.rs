//! Compresses and decompresses files with your `HuffmanCode`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use huffman_judge::Operation;
use huffman_support::{BitInputStream, BitOutputStream};

use crate::{Result, calls, declarations};

pub fn code(text: &Path, out: Option<&PathBuf>) -> Result<()> {
    deliver(&build(text)?, out)
}

pub fn compress(text: &Path, code: &Path, out: &PathBuf) -> Result<()> {
    let code = Code::parse(&read(code)?, code)?;
    deliver(&code.encode(&read(text)?)?, Some(out))
}

pub fn decompress(short: &Path, code: &Path, out: Option<&PathBuf>) -> Result<()> {
    let bits = BitInputStream::new(read(short)?);
    let bits = bits.map_err(|error| format!("{} is {error}", short.display()))?;
    deliver(&Code::parse(&read(code)?, code)?.decode(bits)?, out)
}

pub fn round_trip(file: &Path) -> Result<()> {
    let text = read(file)?;
    let built = Code::parse(&build(file)?, Path::new("the code you built"))?;
    let reloaded = run(Operation::Load, |out| {
        calls::save(calls::load(&mut built.file().as_bytes())?, out)
    })?;
    let short = Code::parse(&reloaded, Path::new("the code you loaded"))?.encode(&text)?;
    let (name, before, after) = (file.display(), text.len(), short.len());
    let bits = BitInputStream::new(short).expect("BitOutputStream writes a valid header");
    if built.decode(bits)? != text {
        return Err(format!(
            "{name} came back different; `cargo run -- check` will show which method is at fault"
        ));
    }
    println!("{name}: {before} bytes, compressed to {after} and restored exactly");
    Ok(())
}

/// The `.code` file that your code builds for the text in `file`.
fn build(file: &Path) -> Result<Vec<u8>> {
    let counts = count(&read(file)?);
    if counts.iter().filter(|&&count| count > 0).count() < 2 {
        let name = file.display();
        return Err(format!(
            "{name} has fewer than two different bytes; try another file"
        ));
    }
    run(Operation::Build, |out| {
        calls::save(calls::from_counts(&counts), out)
    })
}

/// How often each byte occurs in `text`.
pub fn count(text: &[u8]) -> [u64; 256] {
    let mut counts = [0; 256];
    for &byte in text {
        counts[usize::from(byte)] += 1;
    }
    counts
}

/// The bytes and paths that a `.code` file lists.
struct Code(Vec<(u8, String)>);

impl Code {
    fn parse(file: &[u8], name: &Path) -> Result<Self> {
        // A code is ASCII. The rest is a byte-order mark or UTF-16, as Windows may save it.
        let ascii = file.iter().filter(|byte| (1..128).contains(*byte));
        let text: String = ascii.map(|&byte| char::from(byte)).collect();
        let lines: Vec<&str> = text.trim_end().split('\n').map(str::trim_end).collect();
        let leaf = |(index, pair): (usize, &[&str])| match (pair[0].parse(), pair.get(1)) {
            (Ok(byte), Some(&path))
                if !path.is_empty() && path.trim_matches(['0', '1']).is_empty() =>
            {
                Ok((byte, path.to_owned()))
            }
            _ => Err(format!(
                "{}, line {}: expected a byte and then its path; see \"Saving a code\" in README.md",
                name.display(),
                2 * index + 1
            )),
        };
        let leaves = lines.chunks(2).enumerate().map(leaf);
        let leaves = leaves.collect::<Result<Vec<_>>>()?;
        // With such a pair, the bits could be read in two ways.
        let mut paths: Vec<&str> = leaves.iter().map(|leaf| leaf.1.as_str()).collect();
        paths.sort_unstable();
        if let Some([a, b]) = paths.windows(2).find(|pair| pair[1].starts_with(pair[0])) {
            return Err(format!(
                "{}: path {a} is a prefix of {b}; see \"Prefix codes\" in README.md",
                name.display()
            ));
        }
        Ok(Self(leaves))
    }

    /// The file in the clean form that `load` is promised.
    fn file(&self) -> String {
        let leaves = self.0.iter();
        leaves
            .map(|(byte, path)| format!("{byte}\n{path}\n"))
            .collect()
    }

    fn encode(&self, text: &[u8]) -> Result<Vec<u8>> {
        let mut paths = [None; 256];
        for (byte, path) in &self.0 {
            paths[usize::from(*byte)] = Some(path);
        }
        let mut bits = BitOutputStream::new();
        for &byte in text {
            let path = paths[usize::from(byte)].ok_or_else(|| {
                format!("the code has no path for byte {byte}; use a code made for this text")
            })?;
            path.bytes().for_each(|digit| bits.write_bit(digit - b'0'));
        }
        Ok(bits.finish())
    }

    fn decode(&self, mut bits: BitInputStream) -> Result<Vec<u8>> {
        run(Operation::Translate, |out| {
            calls::translate(calls::load(&mut self.file().as_bytes())?, &mut bits, out)
        })
    }
}

/// Collects what a call on your code writes.
fn run(operation: Operation, call: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Result<Vec<u8>> {
    if let Some(method) = declarations::uncallable_in(operation) {
        return Err(format!(
            "`{}` {}",
            method.name(),
            declarations::expected(method)
        ));
    }
    let mut out = Vec::new();
    call(&mut out).map_err(|error| format!("your code returned an error: {error}"))?;
    Ok(out)
}

fn read(file: &Path) -> Result<Vec<u8>> {
    let name = file.display();
    fs::read(file).map_err(|error| format!("cannot read {name}: {error}; check the name"))
}

/// Writes `result` to a new file, or prints it.
fn deliver(result: &[u8], out: Option<&PathBuf>) -> Result<()> {
    let Some(out) = out else {
        let printed = io::stdout().write_all(result);
        return printed.map_err(|error| format!("cannot print the result: {error}"));
    };
    let name = out.display();
    let mut file = File::create_new(out).map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists => {
            format!("{name} already exists; delete it or name a new file")
        }
        _ => format!("cannot create {name}: {error}; check its folder"),
    })?;
    if let Err(error) = file.write_all(result) {
        fs::remove_file(out).ok();
        return Err(format!(
            "cannot write {name}: {error}; check that the disk is not full"
        ));
    }
    println!("wrote {name} ({} bytes)", result.len());
    Ok(())
}
