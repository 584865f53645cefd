//! Renders pages that each stand alone, with no network and no other file.

mod filters;
mod trees;

use anyhow::Result;
use minijinja::value::Value;
use minijinja::{Environment, UndefinedBehavior, context};

use super::view::{ClassView, StaffView, StudentView};
use crate::files::embedded;
use crate::model::{Results, Submission};

const TEMPLATES: &str = "grader/src/report/html/templates";

/// The pages of one class, rendered one at a time.
pub struct Pages<'a> {
    templates: Environment<'static>,
    class: ClassView<'a>,
}

impl<'a> Pages<'a> {
    pub fn new(results: &'a Results) -> Result<Self> {
        let mut templates = Environment::new();
        templates.set_undefined_behavior(UndefinedBehavior::Strict);
        templates.set_trim_blocks(true);
        templates.set_lstrip_blocks(true);
        templates.add_global(
            "operations",
            Value::from_serialize(results.assignment.kind().graded()),
        );
        templates.add_global("about_printing", StudentView::PRINTED);
        filters::install(&mut templates);
        for (name, source) in embedded::folder(TEMPLATES) {
            templates.add_template(name, str::from_utf8(source)?)?;
        }
        let class = ClassView::new(results);
        Ok(Self { templates, class })
    }

    /// Safe to send to that student.
    pub fn feedback(&self, submission: &Submission) -> Result<String> {
        let student = StudentView::new(self.class.results, submission);
        self.render("feedback.html", context! { student })
    }

    /// One student's page for staff, which belongs one folder below the index.
    pub fn staff(&self, submission: &'a Submission) -> Result<String> {
        let view = StaffView::new(&self.class, submission);
        self.render("staff.html", Value::from_serialize(view))
    }

    /// The whole class, for staff.
    pub fn index(&self) -> Result<String> {
        let results = self.class.results;
        let class = Value::from_serialize(&self.class);
        let (assignment, changes) = (&results.assignment, &results.changes);
        let grader_version = &results.grader_version;
        let values = context! { assignment, grader_version, changes, ..class };
        self.render("index.html", values)
    }

    fn render(&self, name: &str, values: Value) -> Result<String> {
        Ok(self.templates.get_template(name)?.render(values)?)
    }
}
