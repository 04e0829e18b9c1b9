//! Shows in the editor that slow work is running.

use std::sync::atomic::{AtomicU64, Ordering};

use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd,
};

use super::Server;

fn new_token() -> ProgressToken {
    static NEXT_TOKEN: AtomicU64 = AtomicU64::new(0);
    ProgressToken::String(format!("offside/{}", NEXT_TOKEN.fetch_add(1, Ordering::Relaxed)))
}

impl Server {
    /// Shows `message` until `finished` completes.
    pub(super) async fn show_progress(self, message: String, finished: impl Future) {
        if !self.state.lock().features.progress {
            return;
        }
        let token = new_token();
        let params = WorkDoneProgressCreateParams { token: token.clone() };
        if self.client.send_request::<WorkDoneProgressCreate>(params).await.is_err() {
            return;
        }
        let begin = WorkDoneProgressBegin {
            title: "Offside".into(),
            message: Some(message),
            ..WorkDoneProgressBegin::default()
        };
        self.send_progress(token.clone(), WorkDoneProgress::Begin(begin)).await;
        finished.await;
        self.send_progress(token, WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
    }

    async fn send_progress(&self, token: ProgressToken, progress: WorkDoneProgress) {
        let params = ProgressParams { token, value: ProgressParamsValue::WorkDone(progress) };
        self.client.send_notification::<Progress>(params).await;
    }
}
