//! Route files and message files on the command line.

use offside_test_support::{Sandbox, sandbox};
use serde_json::Value;

const MODULE: &str = r#"mkMessage "App" "messages" "en"
mkYesod "App" $(parseRoutesFile "config/routes")
"#;

fn check(sandbox: &Sandbox) -> Vec<Value> {
    sandbox.run(&["check", ".", "--format", "json"]).json().as_array().unwrap().clone()
}

fn codes(sandbox: &Sandbox) -> Vec<String> {
    check(sandbox).iter().map(|it| it["code"].as_str().unwrap().to_owned()).collect()
}

/// Checks the files on their own, and then as part of a package.
fn assert_verdict(sandbox: &Sandbox, case: &Value) {
    for _ in 0..2 {
        let reported = check(sandbox);
        let has_error = reported.iter().any(|it| it["severity"] == "error");
        assert_eq!(has_error, case["outcome"] != "ok", "{case}: {reported:#?}");
        sandbox.write("pantry.cabal", "");
        sandbox.write("App.hs", MODULE);
    }
}

#[test]
fn routes_that_yesod_rejects_are_errors() {
    for case in offside_cases::routes() {
        let sandbox = sandbox!();
        sandbox.write("config/routes", case["source"].as_str().unwrap());
        assert_verdict(&sandbox, &case);
    }
}

#[test]
fn messages_that_shakespeare_rejects_are_errors() {
    for case in offside_cases::messages() {
        let sandbox = sandbox!();
        for (path, text) in case["files"].as_object().unwrap() {
            sandbox.write(&format!("messages/{path}"), text.as_str().unwrap());
        }
        assert_verdict(&sandbox, &case);
    }
}

#[test]
fn a_folder_skips_the_msg_files_of_other_programs() {
    let sandbox = sandbox!(
        "robot/Pose.msg" => "float64 x\n",
        "messages/msg/Pose.msg" => "float64 x\n",
        "conf/routes" => "GET / controllers.Home.index\n"
    );
    assert_eq!(codes(&sandbox), [""; 0]);
    assert_eq!(sandbox.run(&["check", "robot/Pose.msg"]).status, 1);
}

#[test]
fn only_routes_may_start_with_a_byte_order_mark() {
    let sandbox = sandbox!(
        "config/routes" => "\u{feff}/ HomeR GET\n",
        "messages/en.msg" => "\u{feff}Hello: Hi\n"
    );
    assert_eq!(codes(&sandbox), ["bad-message"]);
}

#[test]
fn commands_for_templates_leave_them_alone() {
    let sandbox = sandbox!("config/routes" => "/   HomeR  GET\n");
    sandbox.write("messages/en.msg", b"Hello: \xff");
    assert_eq!(sandbox.run(&["fmt", "--check", "."]).status, 0);
    for command in ["tree", "render"] {
        assert_eq!(sandbox.run(&[command, "config/routes"]).status, 2);
    }
}
