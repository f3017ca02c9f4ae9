//! CNF, GCNF, QDIMACS and `.sat`.

use std::fmt::Write;

use craig_formats::{Document, DocumentKind, Quantifier, ReadErrorKind, ReadOptions};
use craig_logic::{Atom, Lit, Part, Workspace};
use fastrand::Rng;

use crate::{input, parse, read_into};

pub type Parts = Vec<Vec<Vec<i32>>>;

pub fn read_parts(bytes: impl AsRef<[u8]>, allow_truncated: bool) -> (Parts, Document) {
    let (mut workspace, bytes) = (Workspace::default(), bytes.as_ref());
    let options = ReadOptions { allow_truncated, ..ReadOptions::default() };
    let document = craig_formats::read(input(bytes), &mut workspace, &options)
        .unwrap_or_else(|error| panic!("{}: {error}", bytes.escape_ascii()));
    let number = |lit: &Lit| {
        let number = workspace.vocabulary.atom(lit.var()).number().unwrap() as i32;
        if lit.is_negative() { -number } else { number }
    };
    let parts = document.parts.iter().map(|part| match part {
        Part::Clauses(cnf) => {
            cnf.iter().map(|clause| clause.iter().map(number).collect()).collect()
        }
        Part::Formula(_) => panic!("not clauses"),
    });
    (parts.collect(), document)
}

#[test]
fn random_files_give_their_clauses_groups_and_positions() {
    let mut rng = Rng::with_seed(6);
    for round in 0..300 {
        // The first files are longer than the reader's buffer.
        let (count, groups) = (if round < 3 { 9000 } else { rng.usize(..12) }, rng.usize(1..5));
        let mut text = format!("p gcnf {} {count} {groups}\n", i32::MAX);
        let mut clauses = Vec::new();
        for position in 0..count as u32 {
            let group = rng.usize(..=groups);
            let literal = |_| (rng.i32(1..) >> rng.u32(..31)).max(1) * [1, -1][rng.usize(..2)];
            let clause: Vec<i32> = (0..position % 5).map(literal).collect();
            write!(text, "{{{group}}} ").unwrap();
            for number in clause.iter().chain(&[0]) {
                let gap = [" ", " ", " ", "\n", "\r\n", "\t ", "\r", " c 1 0\n"][rng.usize(..8)];
                write!(text, "{number}{gap}").unwrap();
            }
            clauses.push((if group == 0 { groups + 1 } else { group }, position, clause));
        }
        clauses.sort();
        let mut expected = vec![Vec::new(); groups];
        for (group, _, clause) in &clauses {
            expected[groups.min(*group) - 1].push(clause.clone());
        }
        let positions: Vec<u32> = clauses.iter().map(|clause| clause.1).collect();
        let (parts, document) = read_parts(&text, false);
        assert_eq!((parts, document.warnings.len()), (expected, 0));
        assert_eq!(document.file_positions, (!positions.is_sorted()).then_some(positions));
        let lines = text.replace("\r\n", "\n").matches(['\n', '\r']).count() as u64;
        let error = read_into(&mut Workspace::default(), text + "?").unwrap_err();
        assert_eq!(error.line(), Some(lines + 1));
    }
}

#[test]
fn files_as_people_save_them_give_the_clean_result() {
    let clean = "c é\np cnf 3 2\n1 -2 0\n3 3 0\n";
    let utf16 = |text: &str, to_bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(to_bytes).collect()
    };
    for bytes in [
        format!("\u{feff}{clean}").into_bytes(),
        utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
        clean.chars().map(|c| c as u8).collect(),
        clean.replace('\n', "\r").into_bytes(),
        clean.replace('\n', " \r\n\r\n  ").into_bytes(),
        clean.replace(' ', "\t").into_bytes(),
        clean.replace(' ', "\u{a0}").into_bytes(),
        clean.to_uppercase().into_bytes(),
        clean.trim_end().into(),
        format!("{clean}%\n0\n\n").into_bytes(),
        format!("{clean}\x1a").into_bytes(),
        format!("p cnf 3 2\n{clean}").into_bytes(),
        format!("{clean}p cnf 3 2\n").into_bytes(),
        format!("{}{clean}", "c & a long head\n".repeat(9000)).into_bytes(),
        "# a\n%\ncomment\np cnf 3 2\n1\n-2c here\n0 +3 03 0".into(),
    ] {
        let (parts, document) = read_parts(&bytes, false);
        assert_eq!(parts, [[[1, -2], [3, 3]]], "{}", bytes.escape_ascii());
        assert_eq!((document.kind, document.warnings.len()), (DocumentKind::Cnf, 0));
    }
}

#[test]
fn a_missing_header_or_a_small_count_is_a_warning() {
    for (text, parts, warning) in [
        ("-1 2 0\n", 1, "f:1: there is no `p` header"),
        ("-1\n2\n0\n", 1, "f:1: there is no `p` header"),
        ("{2} -1 2 0\n", 2, "f:1: there is no `p` header"),
        ("c\np cnf 1 1\n-1 2 0\n", 1, "f:2: the header declares 1 variables, but there are 2"),
        ("p cnf 2 0\n-1 2 0\n", 1, "f:1: the header declares 0 clauses, but there are 1"),
        ("p gcnf 2 1 1\n{3} -1 2 0\n", 3, "f:1: the header declares 1 groups, but there are 3"),
    ] {
        let (found, document) = read_parts(text, false);
        assert_eq!((found.len(), &found[parts - 1][..]), (parts, &[vec![-1, 2]][..]));
        assert_eq!((document.warnings.len(), document.declared_vars), (1, 2));
        assert!(document.warnings[0].starts_with(warning), "{:?}", document.warnings);
    }
}

#[test]
fn every_cut_is_noticed_and_leaves_no_piece_of_a_clause() {
    let text = "p gcnf 30 3 1\n{1} 1 -20 0\n{1} -3 0\n{1} 10 30 0";
    let whole = &read_parts(text, false).0[0];
    for end in (0..1).chain(13..text.len()) {
        let error = read_into(&mut Workspace::default(), &text[..end]).unwrap_err();
        assert_eq!(error.kind(), ReadErrorKind::Truncated, "{error}");
        assert!(error.cause().contains("--allow-truncated"));
        let (parts, document) = read_parts(&text[..end], true);
        assert!(whole.starts_with(&parts[0]) && !document.warnings.is_empty());
    }
    assert_eq!(read_parts("p cnf 2 1\n1 2\n", true).0, [[[1, 2]]]);
}

#[test]
fn errors_name_the_line_and_the_cause() {
    for (text, message) in [
        ("p cnf 1 1\n\n1x 0", "f:3: expected a literal, found `1x`"),
        ("p cnf 1 1\na\n\n", "f:2: expected a literal, found `a`"),
        ("c\nc cut in its comments\nc", "f:1: there is no header, clause or formula"),
        ("p cnf 1 1\n-0\n         ", "f:2: 0 ends a clause and takes no sign"),
        ("p cnf 1 1\n2147483648 0", "f:2: `2147483648` is too large for a literal"),
        ("p cnf 1\n1 0", "f:1: expected the number of clauses, found the end of the line"),
        ("p cnf 1 1 1\n", "f:1: expected the end of the header, found `1`"),
        ("p knf 1 1\n", "f:1: expected `cnf`, `gcnf` or `sat` after `p`, found `knf`"),
        ("1 0\np cnf 1 1\n", "f:2: the header must come before all clauses"),
        ("p cnf 1 1\np cnf 2 1\n1 0\n", "f:2: this header differs from that of line 1"),
        (
            "p cnf 1 1\n1 0\np cnf 1 1\n-1 0\n",
            "f:3: the header declares 1 clauses, but there are 2",
        ),
        ("p cnf 1 1\n1 0\n0\n", "f:3: the header declares 1 clauses, but there are 2: the empty"),
        ("p cnf 2 1\nc ind 1,2 0\n1 0\n", "f:2: expected a variable in this list, found `1,2`"),
        ("p cnf 1 1\n{1} 1 0", "f:2: groups such as `{1}` need the header `p gcnf`"),
        ("p gcnf 1 2 1\n1 0\n{1} -1 -1 0\n", "f:2: the clause has no group"),
        ("p gcnf 1 2 1\n{1} 1\n{1} 1 0", "f:3: the clause before this group has no closing 0"),
        ("p cnf 1 2\n1 0\n%\n0\n-1 0", "f:5: expected nothing after the trailer `%`, found `-1`"),
        ("p cnf 1 0\ne 1 0\na 1 0", "f:3: variable 1 is quantified twice"),
        ("p cnf 1 4000000000\n1 0\n", "f:2: the header declares 4000000000 clauses, but the file"),
        ("p gcnf 1 0 4000000000\n", "f:1: 4000000000 groups for 0 clauses"),
        ("{4000000000} 1 0\n", "f:1: 4000000000 groups for 1 clauses"),
        ("\x7fELF\0\0", "f:1: this is binary data"),
        ("p sat 2\n(*(1\n2)", "f:3: the file ends inside the `(` of line 2"),
        ("p sat 2\n(1\n2\n)", "f:3: expected one formula"),
        ("p sat 2\n(1))", "f:2: this `)` closes nothing"),
        ("p sat 2\n(99999999999999999999999)", "f:2: expected an operator or a variable"),
    ] {
        let error = read_into(&mut Workspace::default(), text).unwrap_err().to_string();
        assert!(error.starts_with(message), "{text}: {error}");
    }
}

#[test]
fn memory_follows_the_variables_in_use() {
    let mut workspace = Workspace::default();
    let document = read_into(&mut workspace, "p cnf 2147483647 1\n2147483647 -7 0").unwrap();
    assert!(matches!(&document.parts[..], [Part::Clauses(cnf)] if cnf.var_count() == 2));
}

#[test]
fn neighbouring_blocks_of_one_quantifier_merge() {
    let (parts, document) = read_parts("p cnf 4 1\na 4 0\na 2 0\ne 0\ne 1 0\n1 3 0\n", false);
    let sizes: Vec<_> = document.prefix.iter().map(|(kind, vars)| (*kind, vars.len())).collect();
    assert_eq!(sizes, [(Quantifier::Forall, 2), (Quantifier::Exists, 1)]);
    assert_eq!((document.kind, parts), (DocumentKind::Qdimacs, vec![vec![vec![1, 3]]]));
}

#[test]
fn sat_files_are_formulas() {
    for (text, meaning) in [
        ("c x\nP SAT 3\r(*(+(1 -2)\rc y\r -(+(3 1))))", "(1 | !2) & !(3 | 1)"),
        ("p satex 3 (xor(1 2 =(1 2 3)))", "1 ^ 2 ^ ((1 <-> 2) & (2 <-> 3))"),
        ("p sat 0\n+(*() +() xor())", "true | false | false"),
        (&format!("p sat 1\n{}{}1{}", "c\n".repeat(99_999), "-(".repeat(99), ")".repeat(99)), "!1"),
    ] {
        let mut workspace = Workspace::default();
        let outputs = read_into(&mut workspace, text).unwrap().outputs;
        assert_eq!(outputs, Some(vec![parse(&mut workspace, meaning)]));
    }
}

#[test]
fn projection_lines_are_collected_and_prose_is_not() {
    for (comments, projection) in [
        ("c p show 3 1 0\nC P SHOW\t2 0\n", Some(vec![3, 1, 2])),
        ("c ind 2 0\nc\u{a0}ind\u{a0}1\n", Some(vec![2, 1])),
        ("c ind 2 0\nc p show 0\n", Some(vec![])),
        ("c ind is short for independent\nc p weight 1 0.5 0\n", None),
    ] {
        for text in [format!("{comments}p cnf 3 1\n1 0\n"), format!("p cnf 3 1\n1 0\n{comments}")] {
            let Document { shown, independent, .. } = read_parts(&text, false).1;
            let numbers = |atoms: Vec<Atom>| atoms.iter().filter_map(Atom::number).collect();
            assert_eq!(shown.or(independent).map(numbers), projection, "{text}");
        }
    }
}

#[test]
fn whatever_may_be_weighted_clauses_is_refused() {
    let read = |text| read_into(&mut Workspace::default(), text);
    for text in [
        "h 1 2 0\n3 -1 0\n",
        "c x\n3 -1 0\nh 1 2 0\n",
        "9000000000 1 0\n",
        "p wcnf 1 1\n",
        "3 -1 0\n5 1 2 0\n",
        "3 -1 0\n0 1 2 0\n",
        "p cnf 2 2\n3 -1 0\n5 1 2 0\n",
    ] {
        assert!(read(text).unwrap_err().cause().contains("weighted CNF"), "{text}");
    }
    for text in ["3 -1 0\n-5 1 2 0\n", "p cnf 5 2\n3 -1 0\n5 1 2 0\n"] {
        assert_eq!(read(text).unwrap().kind, DocumentKind::Cnf);
    }
}

#[test]
fn a_comment_of_numbers_is_a_name_unless_it_ends_in_0() {
    let mut workspace = Workspace::default();
    read_into(&mut workspace, "c 1 64\nc 2 -3 0\nc 3 1 2\nc 4 level 0\np cnf 4 0\n").unwrap();
    let labels = workspace.vocabulary.labels().iter().map(|(number, label)| (number, &*label.name));
    assert_eq!(labels.collect::<Vec<_>>(), [(1, "64"), (3, "1 2"), (4, "level 0")]);
}

#[test]
fn nesting_has_a_limit() {
    for head in ["", "p sat 1\n"] {
        let error = read_into(&mut Workspace::default(), head.to_owned() + &"(".repeat(4_000_009));
        assert_eq!(error.unwrap_err().cause(), "the formula nests over 4000000 deep");
    }
}
