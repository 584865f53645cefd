//! Fits specs/handout.md to one assignment and one language.
//!
//! That page is a template that also reads well as it is: its tags are written as comments,
//! which a Markdown viewer hides.

use std::collections::BTreeMap;

use anyhow::Result;
use huffman_judge::Operation;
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
    templates.add_filter("cell", |text: &str| one_line(text).replace('|', "\\|"));
    templates.add_function("points", |points: f64| {
        format!("{points} point{}", if points == 1.0 { "" } else { "s" })
    });
    // The rubric leaves these keys out when they have their defaults.
    let values = context! {
        language,
        rubric,
        limits => rubric.limits_to_show(),
        reuse_points => rubric.points.of(Operation::Reuse.name()),
        give_up_on_hangs => rubric.give_up_on_hangs,
        rules => Some(&rubric.rules).filter(|rules| !rules.is_empty()),
        sections => rubric.sections,
        letters => letters(rubric)?,
        other_files => rubric.other_files,
    };
    let page = templates
        .get_template("grader/src/kinds/huffman_code/handout/rubric.md")?
        .render(values)?;
    let (_default_title, page) = page.split_once('\n').unwrap_or_default();
    Ok(format!(
        "# {}\n{}\n",
        one_line(&rubric.title),
        page.trim_end()
    ))
}

/// Each part of the grade that has letters, with a list such as `E 90, S 75, U 0`.
fn letters(rubric: &Rubric) -> Result<Vec<(&str, String)>> {
    let sections = rubric.sections.iter();
    let parts = sections.map(|section| (section.name.as_str(), &section.letters));
    let parts = parts.chain([("the total", &rubric.letters)]);
    let mut rows = Vec::new();
    for (name, letters) in parts.filter(|(_, letters)| !letters.is_empty()) {
        let bands: BTreeMap<String, f64> = serde_json::from_value(serde_json::to_value(letters)?)?;
        let mut bands = Vec::from_iter(bands);
        bands.sort_by(|a, b| b.1.total_cmp(&a.1));
        let bands = bands
            .iter()
            .map(|(letter, least)| format!("{letter} {least}"));
        rows.push((name, Vec::from_iter(bands).join(", ")));
    }
    Ok(rows)
}

fn one_line(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}
