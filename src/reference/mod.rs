//! Floor 3: what comes with the program to be looked up.

pub mod glossary;
pub mod library;
