//! How a model is judged: by the length of its description (`judge`), against the null models (`descriptions`, `adaptive`).
//! `vetoes` lists what no length can show, and `doubts` says what the winner leaves open.

pub mod adaptive;
pub mod bursts;
pub mod checks;
pub mod costs;
pub mod descriptions;
pub mod doubts;
pub mod experts;
pub mod judge;
pub mod ranking;
pub mod repeats;
pub mod vetoes;
