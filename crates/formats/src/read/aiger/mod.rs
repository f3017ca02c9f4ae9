//! AIGER 1.9, in ASCII and in binary.

mod lines;
mod netlist;
mod resets;
mod symbols;

use craig_logic::{Atom, Edge, Var, Workspace};
use rustc_hash::FxHashSet;

use self::lines::Lines;
use self::netlist::{Netlist, Use};
use super::Context;
use crate::error::{ReadError, Result};
use crate::{AigerModel, Document, DocumentKind, Latch, Reset};

/// The inputs of a binary file take no bytes, so they may outnumber its bytes by this much only.
const SPARE_INPUTS: usize = 1 << 22;

pub(super) fn read_model(bytes: &[u8], context: &mut Context) -> Result<AigerModel> {
    parse(bytes, context, false)
}

/// The outputs, and then the bad-state properties, as formulas over the names of the inputs.
pub(super) fn read_combinational(
    bytes: &[u8],
    workspace: &mut Workspace,
    context: &mut Context,
) -> Result<Document> {
    let model = parse(bytes, context, true)?;
    // Only a result with no formula has neither outputs nor inputs.
    if model.outputs.is_empty() && model.bad.is_empty() && !model.inputs.is_empty() {
        return Err(ReadError::malformed(1, "the circuit has no output, so it is no formula"));
    }
    let names = &model.symbols.inputs;
    let taken: FxHashSet<&str> = names.values().map(String::as_str).collect();
    let roots = [&model.outputs[..], &model.bad].concat();
    let Workspace { circuit, vocabulary } = workspace;
    let mut unnamed = None;
    let roots = circuit.import_as_written(&model.circuit, &roots, |circuit, var| {
        let name = names.get(&var.index()).cloned().unwrap_or_else(|| {
            let mut name = format!("i{}", var.index());
            while taken.contains(name.as_str()) {
                name.push('\'');
            }
            unnamed.get_or_insert_with(|| name.clone());
            name
        });
        circuit.input(vocabulary.intern(&Atom::from(name)))
    });
    if let Some(name) = unnamed.filter(|_| !names.is_empty()) {
        context.warn(None, &format!("only some inputs have names; the rest are atoms like {name}"));
    }
    Ok(Document::of_formulas(DocumentKind::Aiger, roots))
}

struct Header {
    line: u64,
    binary: bool,
    largest: u32,
    inputs: u32,
    latches: u32,
    outputs: u32,
    gates: u32,
    bad: u32,
    constraints: u32,
    justice: u32,
    fairness: u32,
}

impl Header {
    fn read(lines: &mut Lines, file_size: usize) -> Result<Self> {
        let line = lines.next_line().unwrap_or_default();
        let (format, counts) = line.split_at(line.len().min(3));
        let binary = format.eq_ignore_ascii_case(b"aig");
        if !binary && !format.eq_ignore_ascii_case(b"aag") {
            return Err(lines.malformed("an AIGER file has nothing before its header"));
        }
        let [largest, inputs, latches, outputs, gates, bad, constraints, justice, fairness] =
            lines.parse(counts.trim_ascii(), 5, "the counts M I L O A, each below 2^32")?;
        let defined = u64::from(inputs) + u64::from(latches) + u64::from(gates);
        if defined > i32::MAX as u64 {
            return Err(lines.malformed("a circuit has under 2^31 inputs, latches and gates"));
        }
        if binary && u64::from(largest) != defined {
            return Err(lines.malformed(format!("M is {largest}, but I + L + A is {defined}")));
        }
        if inputs as usize > SPARE_INPUTS + file_size {
            return Err(lines.malformed(format!("{inputs} inputs in a file of {file_size} bytes")));
        }
        Ok(Self {
            line: lines.number,
            binary,
            largest,
            inputs,
            latches,
            outputs,
            gates,
            bad,
            constraints,
            justice,
            fairness,
        })
    }
}

fn parse(bytes: &[u8], context: &mut Context, combinational: bool) -> Result<AigerModel> {
    let interrupt = &context.options.interrupt.clone();
    let lines = &mut Lines::new(bytes);
    let header = Header::read(lines, bytes.len())?;
    if combinational && header.latches | header.constraints | header.justice | header.fairness > 0 {
        return Err(lines.malformed(
            "the circuit has latches, constraints or liveness properties, so it is no formula; \
             `craig mc` checks sequential circuits",
        ));
    }
    let implicit_leaves = if header.binary { header.inputs + header.latches } else { 0 };
    let mut netlist = Netlist::with_implicit_leaves(implicit_leaves);
    for var in Var::range(if header.binary { 0 } else { header.inputs as usize }) {
        netlist.define_leaf(literal(lines, "an input")?, var)?;
    }
    let latches = read_latches(lines, &header, &mut netlist)?;
    let outputs = literals(lines, header.outputs, "an output")?;
    let bad = literals(lines, header.bad, "a bad-state property")?;
    let constraints = literals(lines, header.constraints, "a constraint")?;
    // What is only checked: liveness, and in an ASCII file the gates that nothing uses.
    let mut others = Vec::new();
    for size in literals(lines, header.justice, "the size of a justice property")? {
        others.extend(literals(lines, size.literal, "a literal of a justice property")?);
    }
    others.extend(literals(lines, header.fairness, "a fairness constraint")?);
    for index in 0..header.gates {
        interrupt.poll(index as usize)?;
        if header.binary {
            let gate = 2 * (implicit_leaves + index + 1);
            let left = gate.checked_sub(lines.packed()?).filter(|&left| left < gate);
            let delta = lines.packed()?;
            let (left, right) =
                left.and_then(|l| Some((l, l.checked_sub(delta)?))).ok_or_else(|| {
                    lines.malformed(format!("an operand of the binary gate {gate} is out of range"))
                })?;
            netlist.push_implicit_gate([left, right], lines.number)?;
        } else {
            let [literal, left, right] = lines.numbers(3, "a gate")?;
            let gate = Use { literal, line: lines.number };
            netlist.define_gate(gate, [left, right])?;
            others.push(gate);
        }
    }
    if netlist.largest_explicit_var() > header.largest {
        let cause = format!("M is {}, but larger variables are defined", header.largest);
        context.warn(Some(header.line), &cause);
    }
    let mut edges = |uses: Vec<Use>| -> Result<Vec<Edge>> {
        uses.into_iter().map(|at| netlist.edge(at, interrupt)).collect()
    };
    edges(others)?;
    let next = edges(latches.iter().map(|latch| latch.next).collect())?;
    let resets = edges(latches.iter().map(|latch| latch.reset).collect())?;
    let mut model = AigerModel {
        inputs: Var::range(header.inputs as usize).collect(),
        latches: (latches.iter().zip(next).zip(resets))
            .map(|((latch, next), reset)| latch.with_edges(next, reset))
            .collect(),
        outputs: edges(outputs)?,
        bad: edges(bad)?,
        constraints: edges(constraints)?,
        justice_count: header.justice as usize,
        fairness_count: header.fairness as usize,
        circuit: netlist.circuit,
        ..AigerModel::default()
    };
    resets::require_acyclic(&model, |index| latches[index].reset.line)?;
    model.symbols = symbols::read(lines, &model, combinational, context)?;
    Ok(model)
}

/// A latch as its line has it, before the gates are known.
struct LatchLine {
    var: Var,
    literal: u32,
    next: Use,
    reset: Use,
}

impl LatchLine {
    fn with_edges(&self, next: Edge, reset: Edge) -> Latch {
        let reset = match self.reset.literal {
            value @ (0 | 1) => Reset::Constant(value == 1),
            literal if literal == self.literal => Reset::Free,
            _ => Reset::Function(reset),
        };
        Latch { var: self.var, next, reset }
    }
}

fn read_latches(
    lines: &mut Lines,
    header: &Header,
    netlist: &mut Netlist,
) -> Result<Vec<LatchLine>> {
    let mut latches = Vec::new();
    for index in header.inputs..header.inputs + header.latches {
        let var = Var::new(index as usize);
        let [literal, next, reset] = if header.binary {
            let [next, reset] = lines.numbers(1, "a latch")?;
            [2 * (index + 1), next, reset]
        } else {
            lines.numbers(2, "a latch")?
        };
        let line = lines.number;
        if !header.binary {
            netlist.define_leaf(Use { literal, line }, var)?;
        }
        let [next, reset] = [next, reset].map(|literal| Use { literal, line });
        latches.push(LatchLine { var, literal, next, reset });
    }
    Ok(latches)
}

fn literal(lines: &mut Lines, what: &str) -> Result<Use> {
    let [literal] = lines.numbers(1, what)?;
    Ok(Use { literal, line: lines.number })
}

/// Grows with the lines that are there, not with `count`.
fn literals(lines: &mut Lines, count: u32, what: &str) -> Result<Vec<Use>> {
    (0..count).map(|_| literal(lines, what)).collect()
}
