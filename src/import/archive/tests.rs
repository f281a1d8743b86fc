//! Archives and folders, with their property files.

use std::fs;
use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::base::{Budget, Diagnostic, Failure};
use crate::import::{self, Model};

const NET: &str = "<pnml><net id='n'><page id='g'>
<place id='p'/><place id='q'><name><text>p</text></name></place>
<transition id='t'/><arc id='a' source='p' target='t'/></page></net></pnml>";

const P_BELOW_Q: &str = "<integer-le><integer-sum><tokens-count><place>p</place></tokens-count>
<integer-constant>1</integer-constant></integer-sum><tokens-count><place>q</place></tokens-count></integer-le>";

fn tar(files: &[(&str, &str)]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, text) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(text.len() as u64);
        builder.append_data(&mut header, format!("M/{name}"), text.as_bytes()).unwrap();
    }
    builder.into_inner().unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn read(bytes: &[u8]) -> Result<Model, Failure> {
    import::read("M.tgz", bytes, None, &Budget::default(), &mut Vec::new())
}

fn error<T>(result: Result<T, Failure>) -> Diagnostic {
    let Err(Failure::Invalid(mut errors)) = result else { panic!("accepted") };
    assert_eq!(errors.len(), 1, "{errors:?}");
    errors.remove(0)
}

fn position(error: &Diagnostic) -> (&str, usize) {
    let span = &error.labels[0].0;
    (&span.source().name, span.line_and_column().0)
}

/// A property file whose formulas are called `F0`, `F1` and so on.
fn properties(formulas: &[String]) -> String {
    let property = |(at, formula)| format!("<property><id>F{at}</id><formula>{formula}</formula></property>\n");
    format!("<property-set>\n{}</property-set>", formulas.iter().enumerate().map(property).collect::<String>())
}

fn eventually(condition: &str) -> String {
    format!("<exists-path><finally>{condition}</finally></exists-path>")
}

fn with_formulas(formulas: &[String]) -> Model {
    read(&tar(&[("model.pnml", NET), ("ReachabilityCardinality.xml", &properties(formulas))])).unwrap()
}

#[test]
fn a_model_reads_alike_from_a_stream_an_archive_and_a_folder() {
    let formulas = properties(&[eventually(P_BELOW_Q)]);
    let files = [
        ("._model.pnml", "\0"),
        ("ReachabilityCardinality.xml", &formulas),
        ("GenericPropertiesVerdict.xml", "<other"),
        ("draft.pnml", "<pnml/>"),
        ("model.pnml", NET),
    ];
    let folder = tempfile::tempdir().unwrap();
    let archive = folder.path().join("M.tgz");
    fs::write(&archive, gzip(&tar(&files))).unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let budget = Budget::default();
    let load = |path| import::load(path, None, &budget, &mut Vec::new());
    for model in [read(&tar(&files)), read(&gzip(&tar(&files))), load(&archive), load(folder.path())] {
        let model = model.unwrap();
        assert_eq!((model.net.places().len(), model.check_properties(&budget).unwrap()), (2, 1));
        assert_eq!(model.property("F0", &budget).unwrap().text, "id(\"q\") >= id(\"p\") + 1");
    }
}

#[test]
fn an_error_names_the_member_and_its_line() {
    let broken = NET.replace("source='p'", "source='x'");
    assert_eq!(position(&error(read(&gzip(&tar(&[("model.pnml", &broken)]))))), ("M.tgz/M/model.pnml", 3));
}

#[test]
fn an_archive_cut_anywhere_is_refused() {
    let plain = tar(&[("model.pnml", NET), ("instance", "1")]);
    let packed = gzip(&plain);
    let cuts = [300, 512, 600, 1024, 1536, 2048].map(|length| &plain[..length]);
    for cut in cuts.into_iter().chain((2..packed.len()).map(|length| &packed[..length])) {
        let error = error(read(cut));
        assert!(error.message.contains("cut short"), "{} bytes: {error:?}", cut.len());
    }
}

#[test]
fn an_archive_needs_exactly_one_model() {
    assert_eq!(error(read(&tar(&[("instance", "1")]))).code, "no-model");
    assert_eq!(error(read(&tar(&[("a/model.pnml", NET), ("b/model.pnml", NET)]))).code, "several-models");
    assert_eq!(read(&tar(&[("only.pnml", NET)])).unwrap().net.transitions().len(), 1);
}

#[test]
fn a_property_file_is_read_only_when_asked_for() {
    let model = read(&tar(&[("model.pnml", NET), ("UpperBounds.xml", "<property-set>")])).unwrap();
    assert_eq!(position(&error(model.check_properties(&Budget::default()))).0, "M.tgz/M/UpperBounds.xml");
}

#[test]
fn a_name_that_the_model_lacks_is_pointed_at_once() {
    for (names, code) in [("<place>t</place>", "unknown-place"), ("<transition>p</transition>", "unknown-transition")] {
        let model = with_formulas(&["<transition>t</transition>".into(), names.into(), names.into()]);
        let error = error(model.check_properties(&Budget::default()));
        assert_eq!((error.code, position(&error)), (code, ("M.tgz/M/ReachabilityCardinality.xml", 3)));
    }
}

#[test]
fn the_secret_is_what_ef_seeks_and_what_ag_forbids() {
    let condition = format!("<conjunction><disjunction><false/>{P_BELOW_Q}</disjunction><true/></conjunction>");
    let always = |condition: &str| format!("<all-paths><globally>{condition}</globally></all-paths>");
    let negated = format!("<negation>{condition}</negation>");
    let model = with_formulas(&[eventually(&condition), always(&condition), always(&negated)]);
    for (id, expected) in [("F0", [true, false]), ("F1", [false, true]), ("F2", [true, false])] {
        let secret = model.property(id, &Budget::default()).unwrap();
        assert_eq!([[1, 2], [2, 2]].map(|tokens| secret.condition.holds(&tokens)), expected, "{id}");
    }
}

#[test]
fn a_formula_that_is_no_set_of_markings_is_refused() {
    let model = with_formulas(&[
        "<exists-path><globally><true/></globally></exists-path>".into(),
        eventually("<is-fireable><transition>t</transition></is-fireable>"),
        eventually(&format!("{}<true/>{}", "<negation>".repeat(100), "</negation>".repeat(100))),
        eventually(&P_BELOW_Q.replace(">1<", ">99999999999999999999<")),
    ]);
    for (id, at) in
        [("F0", "<exists-path>"), ("F1", "<is-fireable>"), ("F2", "<negation>"), ("F3", "<integer-constant>")]
    {
        assert_eq!(error(model.property(id, &Budget::default())).labels[0].0.text(), at);
    }
    assert!(error(model.property("F4", &Budget::default())).help.unwrap().ends_with("F0, F1, F2, F3"));
}
