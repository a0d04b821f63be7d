//! Tests that run the real `weyl` command, in one binary so that they are linked once.

mod run;

mod dmodules;
mod framework;
mod gkz;
mod holonomic;
mod sst;
mod tropical;
