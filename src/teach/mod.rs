//! Floor 3: lessons, exercises, and the checking of claims.

mod ac_claim;
pub mod claim;
pub mod exercise;
pub mod glossary;
pub mod lesson;
pub mod library;
mod near_miss;
mod slips;
