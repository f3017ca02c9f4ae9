//! The records as CSV.

use std::io::{self, Write};

use serde_json::Value;

use crate::record::Record;

/// The fields of a record but for its phases. New ones go at the end.
const COLUMNS: [&str; 21] = [
    "version",
    "directory",
    "instance",
    "contender",
    "repeat",
    "status",
    "seconds",
    "cpu_seconds",
    "peak_bytes",
    "gates",
    "check",
    "check_seconds",
    "detail",
    "role",
    "command",
    "time_limit",
    "memory_limit",
    "split",
    "craig_version",
    "engine",
    "proof_steps",
];

pub fn write(out: &mut dyn Write, records: &[Record]) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(COLUMNS)?;
    for record in records {
        let fields = serde_json::to_value(record)?;
        writer.write_record(COLUMNS.map(|column| cell(&fields[column])))?;
    }
    writer.flush()
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        // A spreadsheet would take this for a formula.
        Value::String(text) if text.starts_with(['=', '+', '-', '@', '\t', '\r']) => {
            format!("'{text}")
        }
        Value::String(text) => text.clone(),
        number => number.to_string(),
    }
}
