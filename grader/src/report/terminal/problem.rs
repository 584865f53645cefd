//! The things that a student should fix, as text.

use anstyle::Style;

use super::screen::{BAD, FAINT, GOOD, NOTABLE, PLAIN, STRONG, Screen};
use crate::report::view::{Example, Place, Problem};
use crate::text::words;

/// One problem on its own.
pub fn problem(problem: &Problem) -> String {
    let mut screen = Screen::default();
    screen.heading(&problem.title);
    write_problem(&mut screen, problem);
    screen.finish()
}

pub fn write_problems(screen: &mut Screen, problems: &[Problem]) {
    for (index, problem) in problems.iter().enumerate() {
        write_headed(screen, BAD, words::turn(index), problem);
    }
}

/// The mistakes that cost nothing.
pub fn write_remarks(screen: &mut Screen, remarks: &[Problem]) {
    for remark in remarks {
        write_headed(screen, NOTABLE, "Also worth fixing", remark);
    }
}

fn write_headed(screen: &mut Screen, style: Style, heading: &str, problem: &Problem) {
    let cost = format!(" ({})", problem.worth);
    screen.gap();
    screen.line(&[(style.bold(), heading), (FAINT, &cost)]);
    screen.indented(|screen| {
        screen.paragraph(STRONG, &problem.title);
        write_problem(screen, problem);
    });
}

fn write_problem(screen: &mut Screen, problem: &Problem) {
    if let Some(advice) = problem.advice {
        screen.paragraph(PLAIN, &advice.hint);
        screen.paragraph(
            PLAIN,
            &format!("In the handout, see \"{}\".", advice.section),
        );
        screen.gap();
    }
    for remark in &problem.remarks {
        screen.paragraph(PLAIN, remark);
    }
    if let Some(example) = &problem.example {
        screen.heading(&example.caption);
        screen.indented(|screen| write_example(screen, example));
    }
    if let Some(test) = &problem.test {
        screen.heading("Try it yourself");
        screen.indented(|screen| {
            screen.paragraph(PLAIN, test.instructions);
            screen.gap();
            // With no bar, so that it can be pasted.
            test.code
                .lines()
                .for_each(|line| screen.line(&[(PLAIN, line)]));
        });
    }
}

pub fn write_place(screen: &mut Screen, lead: &str, place: &Place) {
    let at = format!("{}:{}", place.file, place.line);
    screen.line(&[(FAINT, lead), (PLAIN, &at)]);
    if let Some(code) = &place.code {
        screen.quotation(code, |_| PLAIN);
    }
}

pub fn write_example(screen: &mut Screen, example: &Example) {
    screen.paragraph(PLAIN, example.summary);
    if let Some(place) = &example.place {
        screen.gap();
        let lead = if example.is_symptom {
            "It shows at "
        } else {
            "At "
        };
        write_place(screen, lead, place);
    }
    for exhibit in &example.exhibits {
        screen.gap();
        screen.line(&[(FAINT, exhibit.label)]);
        screen.quotation(&exhibit.text, |line| match line.chars().next() {
            Some('-') if exhibit.is_diff => GOOD,
            Some('+') if exhibit.is_diff => BAD,
            _ => PLAIN,
        });
    }
}
