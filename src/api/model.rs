//! A net that was read, ready for questions.

use std::fmt;
use std::path::Path;

use super::{Answer, Diagnostic, Error, Question};
use crate::base::{self, Budget, Failure, Limits, thread_pool};
use crate::import;
use crate::opacity::{self, Engine};
use crate::spec::{Problem, Resolved};

/// A net, with the labels and the secret that its file gives.
pub struct Model {
    inner: import::Model,
    warnings: Vec<Diagnostic>,
}

impl Model {
    /// Reads a PNML, PIPE or TINA file, or an archive or folder of the Model Checking Contest. The format is
    /// told from the content. Of several nets in a file it takes the first, with a warning.
    ///
    /// # Errors
    ///
    /// Where the file cannot be read or is no sound net, or a limit is reached.
    pub fn load(path: impl AsRef<Path>, limits: &Limits) -> Result<Self, Error> {
        Self::import(limits, |budget, warnings| import::load(path.as_ref(), None, budget, warnings))
    }

    /// Like [`Model::load`], from memory. Diagnostics call the file `name`.
    ///
    /// ```
    /// use petriveil::{Limits, Model};
    ///
    /// let model = Model::from_bytes("door.net", b"pl shut (1)\ntr push shut -> open\n", &Limits::default())?;
    /// assert!(model.places().eq(["shut", "open"]));
    /// assert!(model.transitions().eq(["push"]));
    /// # Ok::<(), petriveil::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Where the bytes are no sound net, or a limit is reached.
    pub fn from_bytes(name: &str, bytes: &[u8], limits: &Limits) -> Result<Self, Error> {
        Self::import(limits, |budget, warnings| import::read(name, bytes, None, budget, warnings))
    }

    fn import(
        limits: &Limits,
        read: impl FnOnce(&Budget, &mut Vec<base::Diagnostic>) -> Result<import::Model, Failure>,
    ) -> Result<Self, Error> {
        let (budget, mut warnings) = (Budget::new(limits.clone()), Vec::new());
        let inner = read(&budget, &mut warnings).map_err(|failure| Error::new(failure, &budget))?;
        Ok(Self { inner, warnings: warnings.into_iter().map(Diagnostic::new).collect() })
    }

    /// The ids of the places, in the file's order.
    pub fn places(&self) -> impl ExactSizeIterator<Item = &str> {
        self.inner.net.places().iter().map(|place| place.node.id.as_str())
    }

    /// The ids of the transitions, in the file's order.
    pub fn transitions(&self) -> impl ExactSizeIterator<Item = &str> {
        self.inner.net.transitions().iter().map(|transition| transition.node.id.as_str())
    }

    /// What reading found worth a warning, such as timing that is ignored.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Decides a question exactly, or answers [`Verdict::Unknown`](crate::Verdict::Unknown) and says why.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use petriveil::{Limits, Model, Question};
    ///
    /// let model = Model::load("pnml-samples/ballot.pnml", &Limits::default())?;
    /// let cancelling = Limits::default().on_progress(|_| ControlFlow::Break(()));
    /// assert!(model.check(&Question::default(), &cancelling).is_err_and(|error| error.is_interrupted()));
    /// # Ok::<(), petriveil::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Where neither the file nor the question gives a secret, the secret or a rule does not fit the net, or a
    /// limit is reached before the search begins.
    pub fn check(&self, question: &Question, limits: &Limits) -> Result<Answer, Error> {
        let budget = Budget::new(limits.clone());
        self.decide(question, limits, &budget).map_err(|failure| Error::new(failure, &budget))
    }

    fn decide(&self, question: &Question, limits: &Limits, budget: &Budget) -> Result<Answer, Failure> {
        let net = &self.inner.net;
        let Resolved { labelling, secret, .. } = self.inner.spec.clone().then(question.spec()?).resolve(net, budget)?;
        let secret = secret.ok_or_else(|| {
            base::Diagnostic::error("no-secret", "no secret is given").help("give one with `Question::secret`")
        })?;
        let problem = Problem { net, labelling: &labelling, secret: &secret.condition };
        let outcome = thread_pool(limits)?.install(|| opacity::check(problem, question.notion, Engine::Auto, budget));
        Ok(Answer::new(problem, &outcome, budget))
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (places, transitions) = (self.places().len(), self.transitions().len());
        f.debug_struct("Model").field("places", &places).field("transitions", &transitions).finish_non_exhaustive()
    }
}
