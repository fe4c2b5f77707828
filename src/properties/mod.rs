//! Seeded properties that hold the tree, the recursive algorithms, the solver and the judgements
//! against each other and against brute force. A failure prints its problem, ready to paste.

mod ac;
mod agreement;
mod brute_force;
mod claims;
mod classes;
mod course;
mod diagnoses;
mod enumeration;
mod exercises;
mod first_order;
mod instances;
mod interrupts;
mod judgements;
mod lambda;
mod logic;
mod machine;
mod marks;
mod notation;
mod oracle;
mod orbits;
mod program_claims;
mod prolog;
mod rewriting;
mod samples;
mod solutions;
mod spellings;
mod stepping;
mod student;
