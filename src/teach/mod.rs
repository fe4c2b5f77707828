//! Floor 3: lessons, exercises, and the checking of claims.

pub mod claim;
pub mod exercise;
pub mod glossary;
pub mod lesson;
pub mod library;
mod slips;
