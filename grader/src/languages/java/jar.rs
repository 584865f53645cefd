//! Builds the driver, from the sources in grader/drivers/java.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::jdk::{self, Jdk};
use crate::files::{self, NewFile, embedded};
use crate::sandbox::trusted;

const SOURCES: &str = "grader/drivers/java";

/// The same as `--add-opens`, which would make every JVM start more slowly.
const MANIFEST: &str = "Main-Class: driver.Main\nAdd-Opens: java.base/java.io\n";

/// Compiles the driver in `folder`, and returns the path of its jar there.
pub fn build(jdk: &Jdk, folder: &Path) -> Result<PathBuf> {
    let sources = embedded::folder(SOURCES).map(|(name, text)| NewFile::new(name, text));
    files::write_all(folder, &Vec::from_iter(sources))?;
    let flags = jdk::FLAGS.iter().chain(&["-Xmx128m"]);
    let mut args: Vec<OsString> = flags.map(|flag| format!("-J{flag}").into()).collect();
    args.extend(["-XDstringConcat=inline", "-proc:none"].map(Into::into));
    args.extend(["-cp".into(), folder.into(), "-d".into(), folder.into()]);
    args.extend(embedded::folder(SOURCES).map(|(name, _)| folder.join(name).into()));
    trusted::output_with(&jdk.environment()?, &jdk.home.join("bin/javac"), &args)?;

    let path = folder.join("driver.jar");
    let mut jar = ZipWriter::new(File::create(&path)?);
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    jar.start_file("META-INF/MANIFEST.MF", stored)?;
    jar.write_all(MANIFEST.as_bytes())?;
    for class in fs::read_dir(folder.join("driver"))? {
        let class = class?;
        jar.start_file(format!("driver/{}", class.file_name().display()), stored)?;
        jar.write_all(&fs::read(class.path())?)?;
    }
    jar.finish()?;
    Ok(path)
}
