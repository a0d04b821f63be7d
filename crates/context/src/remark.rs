/// What a reader of input has to say besides its result. The wording is for people and may change.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// What was read, and how.
    pub text: String,
    /// Whether something else may have been meant. The text then names the remedy.
    pub is_warning: bool,
}
