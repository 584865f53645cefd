//! Pictures of a code tree, for a terminal, a page or a slide.

mod figure;
mod layout;
mod svg;
mod terminal;

pub(crate) use figure::{Captions, Figure};
pub(crate) use svg::{inline_svg, slide_svg};
pub(crate) use terminal::terminal_tree;
