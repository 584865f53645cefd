//! Uses the standard library's generic functions with the types that most answers use.
//!
//! None of this is ever run. When rustc does not optimise, it takes such a function from a crate
//! that has compiled it already, and does not compile it again. That is a large part of the time
//! for a small crate. The machine code is the same either way, since the flags are the same.
#![allow(clippy::all, reason = "it imitates many styles")]

use std::collections::{BTreeMap, HashMap};
use std::hint::black_box as keep;
use std::io::{self, BufRead, Read, Write};

pub fn counting(counts: &[u64; 256]) {
    for pair in counts.iter().enumerate() {
        keep(pair);
    }
    for pair in (0..=u8::MAX).zip(counts) {
        keep(pair);
    }
    for byte in 0..counts.len() {
        keep((byte, u8::try_from(byte).unwrap()));
    }
    for byte in 0..=255_usize {
        keep(byte);
    }
    for byte in 0..=u8::MAX {
        keep(byte);
    }
}

pub fn writing(out: &mut &mut dyn Write, byte: u8, mut path: String) -> io::Result<()> {
    writeln!(out, "{byte} {} {path} {} {}", &byte, &path, &*path)?;
    writeln!(out, "{} {} {}", byte as usize, byte as char, byte as u32)?;
    path.push('0');
    path.push_str("1");
    path.insert(0, '0');
    keep((
        path.pop(),
        path.clone() + "0",
        byte.to_string(),
        format!("{path}0"),
    ));
    keep(Vec::from([path.clone()]).join("\n"));
    path.clear();
    out.write_all(path.as_bytes())?;
    out.flush()
}

pub fn reading(input: &mut &[u8]) -> io::Result<()> {
    let mut text = String::new();
    while input.read_line(&mut text)? > 0 {}
    input.read_to_string(&mut text)?;
    for line in input.lines() {
        keep(line?.trim().parse::<u8>().map_err(io::Error::other)?);
    }
    let mut lines = input.lines();
    keep((lines.next().unwrap().unwrap(), lines.next().expect("")?));
    let lines = input.lines().collect::<io::Result<Vec<String>>>()?;
    for pair in lines.chunks(2) {
        keep((pair[0].parse::<u8>().unwrap(), pair[1].parse::<u8>().ok()));
        keep((
            pair[0].parse::<usize>().unwrap(),
            pair[1].trim_end().to_string(),
        ));
    }
    keep(text.lines().collect::<Vec<_>>());
    keep(io::Error::new(io::ErrorKind::InvalidData, "invalid"));
    Ok(())
}

pub fn walking(path: &str, mut bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    for digit in path.chars() {
        keep(digit);
    }
    for digit in path.bytes() {
        bytes.push(digit);
    }
    keep((
        path.as_bytes().split_first(),
        &path[1..],
        &bytes[1..],
        bytes[0],
    ));
    keep((
        bytes.pop().unwrap(),
        bytes.clone(),
        path.chars().collect::<Vec<_>>(),
    ));
    Ok(bytes)
}

pub fn tables(rows: Vec<(String, u8)>) {
    let mut sorted: BTreeMap<String, u8> = rows.clone().into_iter().collect();
    let mut hashed = HashMap::new();
    for (path, byte) in rows {
        keep((sorted.get(&path), hashed.get(&path)));
        keep((sorted.insert(path.clone(), byte), hashed.insert(path, byte)));
    }
    for row in sorted.iter().chain(&hashed) {
        keep(row);
    }
    keep(sorted.keys().next());
}
