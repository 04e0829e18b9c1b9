//! Runs the targets without the fuzzer: on its minimized findings, and on the recorded cases.

/// Each is a target and an input.
const FINDINGS: &[(&str, &str)] =
    &[("hamlet", "<a b=c\n  d=\"e \n"), ("import", "<style></style\"")];

fn run(target: &str, input: &str) {
    // The test harness shows this if the target panics.
    println!("{target}: {input:?}");
    crate::run(target, input.as_bytes());
}

#[test]
fn findings_stay_fixed() {
    for (target, input) in FINDINGS {
        run(target, input);
    }
}

#[test]
fn recorded_cases_violate_no_invariant() {
    for case in offside_cases::currypp() {
        run("curry", case["source"].as_str().unwrap());
    }
    for case in offside_cases::hamlet() {
        run("hamlet", case["source"].as_str().unwrap());
    }
    for case in offside_cases::routes() {
        run("yesodroutes", case["source"].as_str().unwrap());
    }
    for case in offside_cases::messages() {
        for text in case["files"].as_object().unwrap().values() {
            run("msg", text.as_str().unwrap());
        }
    }
}

#[test]
fn half_typed_text_in_a_project_violates_no_invariant() {
    for (target, text) in [
        (
            "hamlet",
            "é @{JarR (f 1) $ LidR 2} _{MsgHelo \"ü\"} @?{(StaticR ä_b, q)} ^{nmae}\n$of A.B{..}\n",
        ),
        (
            "hs",
            "f é A{..} = $(widgetFile \"ö\") [whamlet|@{HomR é}|] where\n  r = [parseRoutes|/é/#{ R:|]\n",
        ),
        ("yesodroutes", "!/é/#{Maybe Int}/*Texts JarR !a:\r\n  / HomeR GET  \n\t-- ü \\\n/s S T\n"),
        ("msg", "# é\r\nHello name@Text ü: #{show (name)} #(name) #\\\nMsgÖ: #"),
    ] {
        for (end, _) in text.char_indices() {
            run(target, &text[..end]);
            run(target, &text[end..]);
        }
    }
}
