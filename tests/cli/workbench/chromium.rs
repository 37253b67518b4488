//! Drives headless Chromium through the DevTools protocol, on a pipe.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

/// Chromium reads from descriptor 3 and writes to 4. As root, it starts only without its sandbox.
const LAUNCH: &str = r#"[ "$(id -u)" = 0 ] && set -- "$@" --no-sandbox
exec "$0" --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
  --disable-component-update --disable-sync --remote-debugging-pipe --window-size=1280,1600 \
  --host-resolver-rules='MAP * ~NOTFOUND, EXCLUDE 127.0.0.1' "$@" 3<&0 4>&1 >/dev/null 2>&1"#;
const PATIENCE: Duration = Duration::from_secs(90);

pub struct Chromium {
    process: Child,
    replies: BufReader<ChildStdout>,
    calls: u64,
    session: Option<Value>,
    _profile: tempfile::TempDir,
}

impl Chromium {
    /// `None` if the variable `CHROMIUM` names no program and there is no `chromium` either.
    pub fn open(url: &str) -> Option<Self> {
        let program = std::env::var("CHROMIUM").ok().or_else(|| {
            let is_there = Command::new("chromium").arg("--version").output().is_ok();
            crate::installed("chromium", is_there).then(|| "chromium".into())
        })?;
        let profile = tempfile::tempdir().unwrap();
        let mut command = Command::new("sh");
        command.args([
            "-c",
            LAUNCH,
            &program,
            &format!("--user-data-dir={}", profile.path().display()),
        ]);
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(process.stdout.take().unwrap());
        let mut browser = Self { process, replies, calls: 0, session: None, _profile: profile };
        let target =
            browser.call("Target.createTarget", json!({ "url": "about:blank" }))["targetId"].take();
        let attach = json!({ "targetId": target, "flatten": true });
        browser.session = Some(browser.call("Target.attachToTarget", attach)["sessionId"].take());
        browser.call("Page.navigate", json!({ "url": url }));
        Some(browser)
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        self.calls += 1;
        let mut message = json!({ "id": self.calls, "method": method, "params": params });
        self.session.iter().for_each(|session| message["sessionId"] = session.clone());
        self.process.stdin.as_ref().unwrap().write_all(format!("{message}\0").as_bytes()).unwrap();
        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(0, &mut bytes).unwrap();
            assert_eq!(bytes.pop(), Some(0), "Chromium has ended");
            let mut reply: Value = serde_json::from_slice(&bytes).unwrap();
            if reply["id"] == self.calls {
                return reply["result"].take();
            }
        }
    }

    /// The value of a JavaScript expression, once it is truthy. `$` finds an element.
    pub fn wait_for(&mut self, expression: &str) -> Value {
        let code = format!("($ => ({expression}) || null)(s => document.querySelector(s))");
        let start = Instant::now();
        loop {
            let mut outcome =
                self.call("Runtime.evaluate", json!({ "expression": code, "returnByValue": true }));
            if outcome["exceptionDetails"].is_null() && !outcome["result"]["value"].is_null() {
                return outcome["result"]["value"].take();
            }
            assert!(start.elapsed() < PATIENCE, "never true: {expression}\n{outcome}");
            std::thread::sleep(Duration::from_millis(50));
        }
    }

    pub fn wait_for_text(&mut self, selector: &str, text: &str) {
        self.wait_for(&format!("$({selector:?}).innerText.includes({})", json!(text)));
    }

    /// Clicks in the middle of an element, as a mouse does.
    pub fn click(&mut self, selector: &str, button: &str) {
        let element = format!("$({selector:?})");
        let centre = "(r => r.width && [r.x + r.width / 2, r.y + r.height / 2])";
        self.click_at(&format!("{element}.scrollIntoView({{ block: 'nearest' }}), {centre}({element}.getBoundingClientRect())"), button);
    }

    /// Clicks at the `[x, y]` that an expression gives.
    pub fn click_at(&mut self, point: &str, button: &str) {
        let point = self.wait_for(point);
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({ "type": kind, "x": point[0], "y": point[1], "button": button, "clickCount": 1 });
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    pub fn type_text(&mut self, text: &str) {
        self.call("Input.insertText", json!({ "text": text }));
    }
}

impl Drop for Chromium {
    /// Chromium ends, with all its processes, when its pipe closes.
    fn drop(&mut self) {
        drop(self.process.stdin.take());
        let _ = self.process.wait();
    }
}
