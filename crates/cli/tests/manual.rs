//! Runs the `console` blocks of the README and the manual, and compares what they print.
#![cfg(unix)]

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Command;

fn has_yosys() -> bool {
    let found = Command::new("yosys").arg("-V").output().is_ok();
    assert!(found || std::env::var_os("CI").is_none(), "CI needs yosys on the PATH");
    if !found {
        // The test harness would hide `eprintln`.
        std::io::stderr().write_all(b"SKIPPED: the examples that need yosys\n").unwrap();
    }
    found
}

/// Each `$ ` line of a page's console blocks, with the lines that follow it.
fn examples(page: &str) -> Vec<(&str, String)> {
    let blocks = page.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next());
    let blocks = blocks.filter(|block| !block.contains("$ yosys") || has_yosys());
    let mut examples: Vec<(&str, String)> = Vec::new();
    for line in blocks.flat_map(str::lines) {
        match line.strip_prefix("$ ") {
            Some(command) => examples.push((command, String::new())),
            None => examples.last_mut().unwrap().1.extend([line, "\n"]),
        }
    }
    examples
}

#[test]
fn the_examples_print_what_the_manual_says() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let binaries = Path::new(env!("CARGO_BIN_EXE_craig")).parent().unwrap();
    let search_path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in
        docs.chain([root.join("README.md")]).filter(|path| path.extension() == Some("md".as_ref()))
    {
        let folder = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink(root.join("examples"), folder.path().join("examples")).unwrap();
        for (command, expected) in examples(&fs::read_to_string(&page).unwrap()) {
            let mut shell = Command::new("sh");
            let output = shell
                .args(["-c", command])
                .env("PATH", &search_path)
                .current_dir(&folder)
                .output()
                .unwrap();
            let context = format!(
                "{}: {command}\n{}",
                page.display(),
                String::from_utf8_lossy(&output.stderr)
            );
            assert_eq!(String::from_utf8_lossy(&output.stdout), expected, "{context}");
            assert!(matches!(output.status.code(), Some(0 | 3 | 10 | 20)), "{context}");
            count += 1;
        }
    }
    assert!(count > 20);
}
