//! The JSON report of `craig interpolate --json`.

use std::collections::BTreeMap;
use std::time::Duration;

use craig::{Interpolants, Model, Statistics};
use serde_json::{Map, Value, json};

/// Raised only if a field changes its meaning or goes; new fields may come at any time.
const VERSION: u32 = 1;

/// A JSON object that grows as the run goes on.
#[derive(Clone)]
pub struct Report {
    fields: Map<String, Value>,
    seconds: BTreeMap<&'static str, f64>,
}

impl Report {
    pub fn new() -> Self {
        let mut report = Self { fields: Map::new(), seconds: BTreeMap::new() };
        report.set("version", VERSION);
        report.set("status", "unknown");
        report
    }

    pub fn set(&mut self, key: &str, value: impl Into<Value>) {
        self.fields.insert(key.to_owned(), value.into());
    }

    pub fn add_time(&mut self, phase: &'static str, duration: Duration) {
        *self.seconds.entry(phase).or_default() += duration.as_secs_f64();
    }

    pub fn set_model(&mut self, model: &Model) {
        let values =
            model.values().into_iter().map(|(atom, value)| (atom.to_string(), value.into()));
        self.set("status", "satisfiable");
        self.set("model", values.collect::<Map<_, _>>());
    }

    pub fn set_interpolants(&mut self, found: &Interpolants) {
        let Statistics { engine, stages, proof_steps, resolutions, size_bound, cut_short, .. } =
            found.statistics();
        self.set("status", "interpolated");
        self.set("engine", *engine);
        self.set("interpolants", found.len());
        self.set("gates", found.gate_count());
        self.set("size_bound", *size_bound);
        self.set("proof_steps", *proof_steps);
        self.set("resolutions", *resolutions);
        self.set("cut_short", *cut_short);
        self.set("work", found.statistics().work);
        self.set("first_work", found.statistics().first_work);
        self.set("first_gates", found.statistics().first_gates);
        if let Some(cost) = found.statistics().cost {
            self.set("cost", cost);
            self.set("cost_is_least", found.statistics().is_cost_least);
        }
        self.set("support", found.atoms().iter().map(ToString::to_string).collect::<Value>());
        let rows = stages.iter().map(|stage| {
            json!({ "name": stage.name, "seconds": stage.duration.as_secs_f64(), "gates": stage.gates, "work": stage.work })
        });
        self.set("stages", rows.collect::<Value>());
        for stage in stages {
            self.add_time(stage.name, stage.duration);
        }
    }

    /// The report as one line.
    pub fn line(&self) -> String {
        let mut fields = self.fields.clone();
        fields.insert("seconds".to_owned(), json!(self.seconds));
        format!("{}\n", Value::Object(fields))
    }
}
