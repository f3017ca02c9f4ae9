//! AIGER circuits and models.

use craig_formats::{Latch, ReadOptions, read_model};
use craig_logic::{Edge, Var, Workspace};

use crate::{input, parse, read_into};

#[test]
fn inputs_become_atoms_and_gates_may_come_in_any_order() {
    for (text, meaning) in [
        (
            "aag 9 2 0 1 2\n8\n2\n19\n18 6 8\n6 3 1\ni0 17\ni1 a b\nc\ni0 x",
            "!(!\"a b\" & true & 17)",
        ),
        ("AAG 3 2 0 1 1\r\n\r\n2\r4\r\n6\n6\t2 5 ", "i0 & !i1"),
        ("aag 3 2 0 1 1\n2\n4\n6\n6 2 4\ni1 i0\n", "i0' & i0"),
        ("aig 3 2 0 0 1 1\n7\n\x02\x02i0 \"p\"\ni1 q", r#"!("\"p\"" & q)"#),
        ("aag 2000000000 1 0 1 0\n4000000000\n4000000001\n", "!i0"),
    ] {
        let mut workspace = Workspace::default();
        let outputs = read_into(&mut workspace, text).unwrap().outputs;
        assert_eq!(outputs, Some(vec![parse(&mut workspace, meaning)]), "{text}");
    }
}

#[test]
fn a_small_count_and_a_partial_symbol_table_are_warnings() {
    let document = read_into(&mut Workspace::default(), "aag 1 2 0 1 0\n2\n4\n4\ni0 p\n").unwrap();
    assert_eq!(document.warnings[0], "f:1: M is 1, but larger variables are defined");
    assert!(document.warnings[1].ends_with("atoms like i1"));
}

#[test]
fn both_forms_give_the_same_model() {
    let tail = "8\n9\n3\n2\n4\n6\n2\n";
    let symbols = "l1 state\nb0 never\nc0 assume\nc\nanything";
    for text in [
        format!("aag 4 1 2 1 1 1 1 1 1\n2\n4 8 1\n6 5 6\n{tail}8 2 7\n{symbols}"),
        format!("aig 4 1 2 1 1 1 1 1 1\n8 1\n5 6\n{tail}\x01\x05{symbols}"),
    ] {
        let mut model = read_model(input(text.as_bytes()), &ReadOptions::default()).unwrap();
        let [i, a, b] = [0, 1, 2].map(|index| model.circuit.input(Var::new(index)));
        let gate: Edge = model.circuit.find_and(i, !b).unwrap();
        let latch = |index, next, reset| Latch { var: Var::new(index), next, reset };
        assert_eq!(model.inputs, [Var::new(0)]);
        assert_eq!(model.latches, [latch(1, gate, Some(true)), latch(2, !a, None)]);
        assert_eq!([model.outputs, model.bad, model.constraints], [[gate], [!gate], [!i]]);
        assert_eq!((model.justice_count, model.fairness_count), (1, 1));
        assert_eq!(
            [&model.symbols.latches[&1], &model.symbols.constraints[&0]],
            ["state", "assume"]
        );
    }
}

#[test]
fn errors_name_the_line_and_the_cause() {
    for (text, message) in [
        ("aag 1 0 1 0 0\n2 3\n", "f:1: the circuit has latches"),
        ("aag 1 1 0\n", "f:1: expected the counts M I L O A"),
        ("aag 1 1 0 1 0\n2\n4\n", "f:3: literal 4 is used but never defined"),
        ("aag 1 2 0 0 0\n2\n2\n", "f:3: literal 2 is defined twice"),
        ("aag 1 1 0 0 0\n3\n", "f:2: literal 3 cannot be defined"),
        ("aag 2 0 0 0 2\n2 4 1\n4 1 3\n", "f:3: gate 4 depends on itself"),
        ("aag 1 0 0 0 1\n2 2 2\n", "f:2: gate 2 depends on itself"),
        ("aag 2 1 0 0 0\n2\n4 2 2\n", "f:3: expected a symbol or `c` after the last gate"),
        ("aag 2 2 0 0 0\n2\n4\ni0 p\ni1 p\n", "f:5: the symbol `i1` has the name of `i0`"),
        ("aag 1 1 0 0 0\n2\ni1 p\n", "f:3: the symbol `i1` names nothing"),
        ("aig 5 1 0 0 1\n", "f:1: M is 5, but I + L + A is 2"),
        ("aig 1 0 0 0 1\n\x03\x01", "f:1: an operand of the binary gate 2 is out of range"),
        ("aig 2000000000 2000000000 0 0 0\n", "f:1: 2000000000 inputs in a file of 32 bytes"),
        ("aig 2000000000 0 0 0 2000000000\n", "f:1: the file is cut short"),
        ("aag 0 0 0 4000000000 0\n1\n", "f:2: the file is cut short"),
    ] {
        let error = read_into(&mut Workspace::default(), text).unwrap_err().to_string();
        assert!(error.starts_with(message), "{text}: {error}");
    }
    assert!(read_model(input(b"p cnf 0 0\n"), &ReadOptions::default()).is_err());
}
