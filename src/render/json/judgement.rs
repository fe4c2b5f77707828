//! The fields of `prove` and `verify`.

use super::Writer;
use crate::fixpoint::Generality;
use crate::judge::{Condition, Proof};
use serde_json::{Value, json};

impl Writer {
    pub(super) fn proof(&mut self, proof: &Proof) -> Value {
        let premises: Vec<Value> =
            proof.premises.iter().map(|premise| self.proof(premise)).collect();
        let mut fields = json!({
            "goal": self.formula(&proof.goal),
            "holds": proof.holds,
            "rule": proof.rule.as_ref().ok(),
            "premises": premises,
            "shortened": proof.shortened,
        });
        if proof.is_open {
            fields["open"] = true.into();
        }
        fields
    }

    pub(super) fn verdict(&mut self, conditions: &[Condition], generality: Option<&Generality>) {
        let describe = |condition: &Condition| {
            let name = match condition {
                Condition::Protection(_) => "protected",
                Condition::NoTuples(_) => "tuples",
                Condition::Judgements(number, _) => {
                    ["context", "freshness", "equations"][usize::from(*number) - 1]
                }
            };
            json!({"name": name, "holds": condition.holds()})
        };
        self.field("holds", &generality.is_some());
        self.field("most_general", &matches!(generality, Some(Generality::Most(_))));
        self.field("complete", &!matches!(generality, Some(Generality::Unknown)));
        self.field("conditions", &conditions.iter().map(describe).collect::<Vec<_>>());
        if let Some(Generality::Instance { general, lambda }) = generality {
            let lambda = self.bindings(lambda);
            self.answer(",\"more_general\":", general);
            self.field("instantiation", &lambda);
        }
    }
}
