//! Fits specs/handout.md to one assignment and one language.
//!
//! That page is a template that also reads well as it is: its tags are written as comments,
//! which a Markdown viewer hides.

use anyhow::Result;
use minijinja::context;
use minijinja::syntax::SyntaxConfig;

use crate::assignment::Rubric;
use crate::files::embedded;
use crate::model::LanguageId;

/// The README of a handout.
pub fn render(language: LanguageId, rubric: &Rubric) -> Result<String> {
    let mut templates = embedded::templates();
    templates.set_syntax(
        SyntaxConfig::builder()
            .block_delimiters("<!--", "-->")
            .build()?,
    );
    let values = context! { language, rubric, limits => rubric.limits_to_show() };
    let page = templates
        .get_template("grader/src/handout/README.md")?
        .render(values)?;
    let (_default_title, page) = page.split_once('\n').unwrap_or_default();
    let title: Vec<_> = rubric.title.split_whitespace().collect();
    Ok(format!("# {}\n{}\n", title.join(" "), page.trim_end()))
}
