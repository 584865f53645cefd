//! Tests of intake, on folders and archives that are built for each test.

mod answers;
mod archives;
mod attempts;
mod classes;
mod independence;
mod java;
mod platforms;
mod rust;
mod unpacking;
mod wrapping;

use std::io::{Cursor, Write};
use std::path::PathBuf;

use flate2::Compression;
use flate2::write::GzEncoder;
use tempfile::TempDir;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::answer::choice;
use super::*;
use crate::files::{NewFile, embedded, file_names};
use crate::kinds;

const A: &[u8] = b"pub struct HuffmanCode(u8);\n";
const B: &[u8] = b"pub struct HuffmanCode(u16);\n";
const JAVA: &[u8] = b"public class HuffmanCode {}\n";
const PDF: &[u8] = b"%PDF-1.7";

/// Paths and their bytes. A path that ends with `/` is a folder.
type Files<'a> = &'a [(&'a str, &'a [u8])];

fn starter() -> &'static [u8] {
    embedded::text("starter/rust/src/lib.rs").as_bytes()
}

/// A temporary folder that holds the folder `work`.
struct Disk(TempDir);

impl Disk {
    fn new(files: Files) -> Self {
        let disk = Self(TempDir::new().unwrap());
        std::fs::create_dir(disk.path("")).unwrap();
        for (path, bytes) in files {
            match path.ends_with('/') {
                true => std::fs::create_dir_all(disk.path(path)).unwrap(),
                false => {
                    crate::files::write_all(&disk.path(""), &[NewFile::new(path, *bytes)]).unwrap()
                }
            }
        }
        disk
    }

    fn path(&self, path: &str) -> PathBuf {
        self.0.path().join("work").join(path)
    }

    fn read(&self, paths: &[&str]) -> Result<Intake> {
        self.read_as(paths, &crate::platforms::expected(None))
    }

    fn read_as(&self, paths: &[&str], expected: &Expected) -> Result<Intake> {
        read(
            &paths.iter().map(|path| self.path(path)).collect::<Vec<_>>(),
            &wanted(&[]),
            expected,
        )
    }

    fn error(&self, paths: &[&str]) -> String {
        self.read(paths).unwrap_err().to_string()
    }

    fn summary(&self, paths: &[&str]) -> String {
        summary(&self.read(paths).unwrap())
    }

    fn one(&self) -> Handin {
        read_one(&self.path(""), "student01", &wanted(&[])).unwrap()
    }
}

/// Such as `class: student01=src/lib.rs student02=missing`.
fn summary(intake: &Intake) -> String {
    let row = |handin: &Handin| format!(" {}={}", handin.student.id, outcome(handin));
    let rows: String = intake.handins.iter().map(row).collect();
    format!("{}:{rows}", if intake.single { "single" } else { "class" })
}

/// The origin of the entry, or else the status.
fn outcome(handin: &Handin) -> &str {
    match &handin.answer {
        Ok(answer) => &answer.sources[0].origin,
        Err(NoAnswer::Missing(_)) => "missing",
        Err(NoAnswer::Ambiguous(_)) => "ambiguous",
        Err(NoAnswer::Refused(_)) => "refused",
        Err(NoAnswer::Unreadable(_)) => "unreadable",
    }
}

fn unpacked(handins: &[Handin]) -> Vec<NewFile> {
    handins.iter().flat_map(unpack::clean_files).collect()
}

/// What is made of a folder that holds `files`.
fn read_folder(files: Files) -> Intake {
    Disk::new(files).read(&[""]).unwrap()
}

/// The [`summary`] of that.
fn folder(files: Files) -> String {
    summary(&read_folder(files))
}

fn one(files: Files) -> Handin {
    Disk::new(files).one()
}

fn answer(handin: Handin) -> Answer {
    match handin.answer {
        Ok(answer) => answer,
        other => panic!("{other:?}"),
    }
}

/// Each source as `path`, or as `path<origin` where those differ.
fn placed(handin: Handin) -> String {
    let show = |source: crate::model::SourceFile| match source.path == source.origin {
        true => source.path,
        false => format!("{}<{}", source.path, source.origin),
    };
    answer(handin)
        .sources
        .into_iter()
        .map(show)
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
fn assert_says(handin: &Handin, status: &str, words: &str) {
    assert_eq!(outcome(handin), status, "{handin:?}");
    assert!(format!("{handin:?}").contains(words), "{handin:?}");
}

fn zip(files: Files) -> Vec<u8> {
    zip_with(SimpleFileOptions::default(), files)
}

fn zip_with(options: SimpleFileOptions, files: Files) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, options).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn tar(files: Files) -> Vec<u8> {
    let mut tar = tar::Builder::new(Vec::new());
    for (name, bytes) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        tar.append_data(&mut header, name, *bytes).unwrap();
    }
    tar.into_inner().unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut gzip = GzEncoder::new(Vec::new(), Compression::fast());
    gzip.write_all(bytes).unwrap();
    gzip.finish().unwrap()
}

fn wanted(other_files: &[String]) -> Wanted {
    Wanted {
        signs: kinds::DEFAULT.info().answer_signs,
        other_files: other_files.into(),
    }
}
