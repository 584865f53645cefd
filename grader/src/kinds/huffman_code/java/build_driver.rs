//! Builds our own Java: the driver, the provided classes and a class-data archive.
//!
//! The archive holds the JDK's classes that the compiler and the runner load, in a form that a JVM
//! maps into memory instead of parsing. It holds none of the driver's, since a JVM would then
//! accept it only with the jar at the same path, and that path differs in each run.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use anyhow::Result;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::program;
use super::provided::{self, ENTRY};
use crate::files::{self, NewFile, embedded};
use crate::kinds::huffman_code::language::ANSWER;
use crate::languages::java::compiler;
use crate::languages::java::jdk::{self, Jdk};
use crate::languages::java::jvm::{ARCHIVE, JAR};
use crate::languages::java::provided::ProvidedClasses;
use crate::languages::{frames, prebuilt};
use crate::model::{Rules, SourceFile};
use crate::sandbox::trusted;

const DRIVER: [&str; 2] = ["grader/drivers/java", "grader/drivers/huffman_code/java"];
const REHEARSAL: &str = "grader/src/kinds/huffman_code/java/rehearsal.java.txt";

/// The same as `--add-opens`, which would make every JVM start more slowly.
const MANIFEST: &str = "Main-Class: driver.Main\nAdd-Opens: java.base/java.io\n";

/// Of all that is ours in what [`build`] makes.
pub fn hash() -> blake3::Hash {
    prebuilt::hash_of(&our_sources(), include_str!("build_driver.rs"))
}

fn our_sources() -> Vec<NewFile> {
    let mut sources = Vec::from_iter(provided::sources());
    for (name, text) in DRIVER.into_iter().flat_map(embedded::folder) {
        sources.push(NewFile::new(name, text));
    }
    sources.push(NewFile::new(ENTRY, embedded::text(REHEARSAL)));
    sources
}

/// Leaves [`JAR`], the provided classes and, if it can, [`ARCHIVE`] in `folder`.
pub fn build(jdk: &Jdk, folder: &Path, with_archive: bool) -> Result<()> {
    let work = tempfile::tempdir_in(folder)?;
    let work = work.path();
    let sources = our_sources();
    files::write_all(work, &sources)?;

    let flags = jdk::FLAGS.iter().chain(&["-Xmx128m"]);
    let mut args: Vec<OsString> = flags.map(|flag| format!("-J{flag}").into()).collect();
    args.extend(["-XDstringConcat=inline", "-proc:none"].map(Into::into));
    args.extend(["-cp".into(), work.into(), "-d".into(), work.into()]);
    args.extend(sources.iter().map(|file| work.join(&file.path).into()));
    trusted::output_with(&jdk.environment()?, &jdk.home.join("bin/javac"), &args)?;

    write_jar(&work.join("driver"), &folder.join(JAR))?;
    for source in provided::sources() {
        let class = Path::new(&source.path).with_extension("class");
        fs::rename(work.join(&class), folder.join(&class))?;
    }
    // Without an archive a JVM only starts more slowly.
    if with_archive && write_archive(jdk, folder, work).is_ok() {
        fs::rename(work.join(ARCHIVE), folder.join(ARCHIVE))?;
    }
    Ok(())
}

fn write_jar(classes: &Path, path: &Path) -> Result<()> {
    let mut jar = ZipWriter::new(File::create(path)?);
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    jar.start_file("META-INF/MANIFEST.MF", stored)?;
    jar.write_all(MANIFEST.as_bytes())?;
    for class in fs::read_dir(classes)? {
        let class = class?;
        jar.start_file(format!("driver/{}", class.file_name().display()), stored)?;
        jar.write_all(&fs::read(class.path())?)?;
    }
    jar.finish()?;
    Ok(())
}

fn write_archive(jdk: &Jdk, folder: &Path, work: &Path) -> Result<()> {
    let java = |words: &[String]| {
        let flags = jdk::FLAGS.iter().chain(&["-Xmx256m"]).map(OsString::from);
        let args = Vec::from_iter(flags.chain(words.iter().map(Into::into)));
        trusted::output_with(&jdk.environment()?, &jdk.home.join("bin/java"), &args)
    };
    let [runs, compiles, list, archive] =
        ["runs", "compiles", "list", ARCHIVE].map(|name| work.join(name).display().to_string());
    let provided = provided::classes(folder)?;
    fs::write(&runs, requests_to_run(&provided, work)?)?;
    fs::write(&compiles, requests_to_compile(&provided))?;
    java(&[
        format!("-XX:DumpLoadedClassList={list}"),
        program::PLAIN_REFLECTION.into(),
        "-jar".into(),
        folder.join(JAR).display().to_string(),
        "rehearse".into(),
        runs,
        compiles,
    ])?;
    java(&[
        "-Xshare:dump".into(),
        format!("-XX:SharedClassListFile={list}"),
        format!("-XX:SharedArchiveFile={archive}"),
    ])?;
    Ok(())
}

/// The rehearsal's classes, and one check of each of three operations.
fn requests_to_run(provided: &ProvidedClasses, work: &Path) -> Result<Vec<u8>> {
    let mut classes = Vec::new();
    for entry in fs::read_dir(work)? {
        let file = entry?.file_name().display().to_string();
        if let Some(name) = file.strip_suffix(".class") {
            classes.push([name.as_bytes(), b"\n", &fs::read(work.join(&file))?].concat());
        }
    }
    let mut requests = program::greeting(ANSWER, "", provided, classes);
    let code = b"97\n0\n98\n1\n";
    for (tag, first) in [(b'b', &[0; 2048][..]), (b'l', code), (b't', code)] {
        requests.push(tag);
        requests.extend(frames::joined([first, &[0, 0]]));
    }
    Ok(requests)
}

/// The rehearsal, and the same with a mistake.
fn requests_to_compile(provided: &ProvidedClasses) -> Vec<u8> {
    let right = embedded::text(REHEARSAL);
    let mut requests = Vec::new();
    for text in [right, &right.replace("flush", "missing")] {
        let source = SourceFile::data(ENTRY, "", text.as_bytes());
        requests.extend(compiler::request(&[source], provided, &Rules::default()));
    }
    requests
}
