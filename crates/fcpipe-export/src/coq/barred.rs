//! V-FC and nonV-FC rows. They enter no table: each is a theorem of its own, with its barred sets.

use fcpipe_check::{Barred, Cases, FcRow, NonFcRow, Set};
use itertools::Itertools;

use super::{
    rows::{ROWS_PER_FILE, fc_witness, lemma, nonfc_witness},
    syntax::{self, DATA_HEADER},
};

/// The rows so far, in the certificate's order.
#[derive(Default)]
pub(super) struct BarredRows(Vec<Row>);

struct Row {
    verdict: &'static str,
    claim: String,
    /// Its data and its lemma.
    text: String,
}

impl BarredRows {
    pub fn add_vfc(&mut self, Barred { row, barred, .. }: &Barred<FcRow>, cases: &Cases) {
        let (number, claim) = (self.0.len(), v_fc(&row.family, barred));
        let (data, witness) = fc_witness(number, row, cases);
        let text = data + &lemma(number, &claim, &format!("vfc_row_sound {witness}"));
        self.0.push(Row { verdict: "V_FC", claim, text });
    }

    pub fn add_nonvfc(&mut self, Barred { row, barred, .. }: &Barred<NonFcRow>) {
        let (number, claim) = (self.0.len(), format!("~ {}", v_fc(&row.family, barred)));
        let (data, witness) = nonfc_witness(number, row);
        let text = data + &lemma(number, &claim, &format!("nonvfc_row_sound {witness}"));
        self.0.push(Row { verdict: "NonV_FC", claim, text });
    }

    /// The modules that prove the rows.
    pub fn modules(&self) -> impl Iterator<Item = String> {
        (0..self.0.len()).step_by(ROWS_PER_FILE).map(module)
    }

    /// The path and the text of each module.
    pub fn files(&self) -> impl Iterator<Item = (String, String)> {
        self.modules().zip(self.0.chunks(ROWS_PER_FILE)).map(|(module, rows)| {
            let text = rows.iter().map(|row| &row.text).format("\n");
            (format!("certificates/{module}.v"), format!("{DATA_HEADER}\n{text}"))
        })
    }

    /// The name, the statement and the proof of each row's theorem.
    pub fn theorems(&self) -> impl Iterator<Item = [String; 3]> {
        self.0.iter().enumerate().map(|(number, Row { verdict, claim, .. })| {
            let proof = format!("exact {}.row_{number}.", module(number));
            [format!("row_{number}_is_{verdict}"), claim.clone(), proof]
        })
    }
}

fn module(row: usize) -> String {
    format!("Barred{}", row / ROWS_PER_FILE)
}

fn v_fc(family: &[Set], barred: &[Set]) -> String {
    format!("V_FC {} {}", syntax::family(family), syntax::family(barred))
}
