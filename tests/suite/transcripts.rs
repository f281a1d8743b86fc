//! Runs each `$ petriveil …` and `$ echo $?` in the `console` blocks of Markdown files, and compares what it
//! prints with the lines below it. There, `...` stands for any lines and `[..]` for any text within one.
//! With `SNAPSHOTS=overwrite`, output that differs is written into the files.

#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};

use snapbox::{Assert, IntoData};

use crate::command::{Desk, files_in};

#[test]
fn the_manual_shows_real_output() {
    replay_all(["", "docs", "pnml-samples"].into_iter().flat_map(files_in), Desk::new);
}

#[test]
fn reports_read_as_in_their_snapshots() {
    const FOLDER: &str = "tests/fixtures/reports";
    replay_all(files_in(FOLDER).into_iter(), || {
        let desk = Desk::new();
        desk.copy(FOLDER, "");
        desk
    });
}

fn replay_all(files: impl Iterator<Item = PathBuf>, desk: impl Fn() -> Desk) {
    let pages = files.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let results: Vec<Result<(), String>> = pages.flat_map(|page| replay(&page, &desk())).collect();
    assert!(!results.is_empty(), "no command was found");
    let failures: Vec<String> = results.into_iter().filter_map(Result::err).collect();
    assert!(failures.is_empty(), "{}\nTo accept: SNAPSHOTS=overwrite cargo test transcripts", failures.join("\n"));
}

/// One result for each command of the page.
fn replay(page: &Path, desk: &Desk) -> Vec<Result<(), String>> {
    let overwrite = std::env::var_os("SNAPSHOTS").is_some_and(|action| action == "overwrite");
    let text = fs::read_to_string(page).unwrap();
    let (mut updated, mut results, mut in_console, mut status) = (String::new(), Vec::new(), false, 0);
    let mut lines = text.split_inclusive('\n').peekable();
    while let Some(line) = lines.next() {
        updated += line;
        if line.starts_with("```") {
            in_console = line.trim_end() == "```console";
        }
        if !in_console || !(line.starts_with("$ petriveil") || line.starts_with("$ echo $?")) {
            continue;
        }
        let mut command = line[2..].to_owned();
        while let Some(continued) = lines.next_if(|_| command.ends_with("\\\n")) {
            command += continued;
            updated += continued;
        }
        let is_output = |line: &&str| !line.starts_with("$ ") && !line.starts_with("```");
        let expected: String = std::iter::from_fn(|| lines.next_if(is_output)).collect();

        let output = desk.shell(&format!("exec 2>&1; (exit {status}); {command}"));
        status = output.status;
        let actual = tidy(&output.stdout);
        let assert = Assert::new().normalize_paths(false);
        match assert.try_eq(Some(&command), actual.trim_end().into_data(), tidy(&expected).trim_end().into_data()) {
            Err(_) if overwrite => {
                updated += &actual;
                results.push(Ok(()));
            }
            result => {
                updated += &expected;
                results.push(result.map_err(|difference| format!("{}: {difference}", page.display())));
            }
        }
    }
    if updated != text {
        fs::write(page, updated).unwrap();
    }
    results
}

/// Without the spaces at line ends, which editors strip, and with one value for every timing.
fn tidy(output: &str) -> String {
    let line = |line: &str| match line.rsplit_once(r#""seconds":"#) {
        Some((before, _)) if line.ends_with('}') => format!("{before}\"seconds\":0.001}}\n"),
        _ => format!("{}\n", line.trim_end()),
    };
    output.lines().map(line).collect()
}
