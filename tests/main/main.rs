//! Tests that run the real `weyl` command, in one binary so that they are linked once.

mod run;

mod algebraic;
mod batch;
mod dmodules;
mod docs;
mod exchange;
mod framework;
mod gb;
mod gkz;
mod holonomic;
mod limits;
mod sst;
mod tropical;
