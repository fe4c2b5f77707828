//! The first 200 solutions of each fixed-point example in CU and the Talk.

mod common;

use common::{Report, median};
use nomstep::Session;
use std::process::ExitCode;
use std::time::Duration;

const EXAMPLES: [(&str, &str); 8] = [
    ("CU 5A", "comm *\nunify (a b).X = X"),
    ("CU 6A", "comm * ⊕\nfree h\nunify (a b).X = X"),
    ("CU 5B", "comm * + ⊕\nunify (a b c d).X = X"),
    ("CU 6B", "comm ⊕\nfree h\nunify [e]((a b).X * Y) = [f]((a c)(c d).X * Y)"),
    ("Talk 1 and 2", "ac * +\nunify (a b c d e g).X = X"),
    ("Talk 2, modified", "ac * +\nunify (a b c d e g)(p q r s t).X = X"),
    ("Talk 3", "ac * +\nunify (a b c d e g)(p q).X = X"),
    ("two equations on X", "ac +\nunify (a b).X = X, (b c).X = X"),
];

fn main() -> ExitCode {
    let mut report = Report::default();
    for (name, problem) in EXAMPLES {
        let mut session = Session::new();
        session.run(problem).expect("the example is well-formed");
        let (time, json) =
            median(3, || session.run("solutions 200").expect("a problem is open").json());
        assert!(json.contains("\"count\":200,"), "{name} gave fewer than 200 solutions");
        report.line(
            &format!("200 solutions of {name}"),
            &format!("{time:.2?}"),
            "under 1 s",
            time < Duration::from_secs(1),
        );
    }
    report.status()
}
