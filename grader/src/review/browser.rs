//! Opens the link in the user's browser.

use std::io::Write;
use std::{env, thread};

use tempfile::NamedTempFile;

use crate::sandbox::trusted;

/// Does nothing where there is no desktop, since the link is also printed.
///
/// Other users can read a command's arguments. So the browser is given a file that only this
/// user can read, which leads on to the link. The file is deleted when the result is dropped.
pub fn open_browser(link: &str) -> Option<NamedTempFile> {
    let has_desktop = ["DISPLAY", "WAYLAND_DISPLAY"].map(env::var_os) != [None, None];
    let opener = if cfg!(target_os = "macos") {
        trusted::find("open")?
    } else {
        trusted::find("xdg-open").filter(|_| has_desktop)?
    };
    let mut page = NamedTempFile::with_suffix(".html").ok()?;
    let markup = format!("<!doctype html><meta http-equiv=\"refresh\" content=\"0;url={link}\">");
    page.write_all(markup.as_bytes()).ok()?;
    let path = page.path().to_owned();
    // Some openers do not return until the browser is closed.
    thread::spawn(move || trusted::output(&opener, [path]));
    Some(page)
}
