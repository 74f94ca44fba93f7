//! An explanation as JSON, for other programs and for the script of the web page.

use serde_json::{Value, json};

use super::Explanation;
use super::anatomy::{BitField, Group};
use super::rivals::Rival;
use super::step::Step;
use crate::report::prose::hex_bytes;

pub fn explanation(explanation: &Explanation) -> Value {
    let fields = explanation.steps.iter().flat_map(|step| &step.groups).flat_map(|group| &group.fields);
    json!({
        "dialect": explanation.dialect.name(),
        "bytes": hex_bytes(&explanation.bytes()),
        "fields": fields.map(field).collect::<Value>(),
        "instructions": explanation.steps.iter().map(Step::json).collect::<Value>(),
    })
}

impl Step {
    pub fn json(&self) -> Value {
        let cell =
            |(table, byte): &(super::AddressTable, u8)| json!({"table": table.name(), "byte": hex_bytes(&[*byte])});
        json!({
            "instruction": self.instruction,
            "bytes": hex_bytes(&self.bytes),
            "form": self.form,
            "operands": self.row,
        "notation": self.notation(),
            "processor": self.cpu.name(),
            "segment": self.segment,
            "parts": self.groups.iter().map(part).collect::<Value>(),
            "cells": self.cells.iter().map(cell).collect::<Value>(),
            "reasons": self.reasons,
            "encodings": self.rivals.iter().map(rival).collect::<Value>(),
        })
    }
}

fn part(group: &Group) -> Value {
    let fields: Value = group.fields.iter().map(field).collect();
    json!({"kind": group.kind.name(), "bytes": hex_bytes(&group.bytes), "fields": fields})
}

fn field(field: &BitField) -> Value {
    json!({"name": field.name, "bits": field.bits, "meaning": field.meaning})
}

fn rival(rival: &Rival) -> Value {
    json!({"bytes": hex_bytes(&rival.bytes), "form": rival.form, "remark": rival.remark, "picked_by": rival.picked_by})
}
