//! What the grader makes of faulty and unusual Java answers.

use std::path::Path;

use crate::feedback::tables::grade_table;
use crate::java::{jdk, model};
use crate::support::{Desk, Ran, Row, read, repo};

/// Runs the `main` of each class that it is given, and says how many fail.
const RUN_ALL: &str = r#"class RunAll {
    public static void main(String[] names) throws Exception {
        int failed = 0;
        for (String name : names) {
            var main = Class.forName(name).getMethod("main", String[].class);
            main.setAccessible(true);
            try {
                main.invoke(null, (Object) null);
            } catch (java.lang.reflect.InvocationTargetException e) {
                failed++;
            }
        }
        System.out.println("failed: " + failed + ".");
    }
}"#;

#[test]
fn each_answer_gets_its_verdicts_diagnosis_and_a_test_to_paste() {
    let Some(tools) = jdk::tools("the table of answers") else {
        return;
    };
    let desk = Desk::new();
    let grades = grade_table(&desk, "java.toml");
    crate::student::compare_java(&desk, &grades);
    assert_eq!(grades.of("stub-starter").score(), Some(0.0));

    let (mut on_model, mut on_own) = (Vec::new(), Vec::new());
    for row in grades.rows() {
        let id = row.id();
        assert!(row.cases().all(|case| case["blocked"].is_null()), "{id}");
        let source = source_of(row);
        for reproducer in row.0["reproducers"].as_array().into_iter().flatten() {
            let test = reproducer["test"].as_str().unwrap();
            // The model answer's `translate` takes no `Scanner`.
            on_model.push(match id.contains("tokens") {
                true => (source_of(grades.of("tokens-model")).into(), test),
                false => (model(), test),
            });
            // An exit would end them all.
            if row.failed("diagnosis") != "exit-called" {
                on_own.push((source.to_owned(), test));
            }
        }
    }
    assert!(on_own.len() > 30, "only {} tests to paste", on_own.len());
    run_pasted(&tools, &on_model).says("failed: 0.");
    run_pasted(&tools, &on_own).says(&format!("failed: {}.", on_own.len()));
}

#[test]
fn mistakes_are_named_from_general_signs() {
    if jdk::tools("the table of signs").is_some() {
        let desk = Desk::new();
        let grades = grade_table(&desk, "signs-java.toml");
        crate::student::compare_java(&desk, &grades);
    }
}

fn source_of(row: Row<'_>) -> &str {
    row.0["sources"][0]["text"].as_str().unwrap()
}

/// Runs each test on its answer, with a package for each pair so that one JVM will do.
fn run_pasted(tools: &Path, pairs: &[(String, &str)]) -> Ran {
    let desk = Desk::new();
    desk.write("RunAll.java", RUN_ALL);
    let (mut files, mut classes) = (String::from("RunAll.java"), String::from("RunAll"));
    for (number, (answer, test)) in pairs.iter().enumerate() {
        let name = test.split("class ").nth(1).unwrap().split(' ').next();
        let name = name.unwrap();
        let provided = ["BitInputStream", "BitOutputStream"]
            .map(|name| (name, read(repo(&format!("starter/java/{name}.java")))));
        let own = [("HuffmanCode", answer.clone()), (name, (*test).into())];
        for (name, text) in own.into_iter().chain(provided) {
            let file = format!("p{number}/{name}.java");
            desk.write(&file, format!("package p{number}; {text}"));
            files += &format!(" {file}");
        }
        classes += &format!(" p{number}.{name}");
    }
    let flags = "-J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC -cp .";
    Ran::of(&mut desk.program(tools.join("javac"), &format!("{flags} {files}"))).exits(0);
    Ran::of(&mut desk.program(tools.join("java"), &format!("-cp . {classes}"))).exits(0)
}
