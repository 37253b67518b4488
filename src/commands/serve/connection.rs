//! Accepts connections, and bounds what each may take. A connection serves one request.

use std::convert::Infallible;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use http_body_util::{BodyExt, LengthLimitError, Limited};
use hyper::body::{Bytes, Incoming};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Request, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};

use super::routes::{self, Refusal, Reply};
use super::{Workbench, guard};

/// Further connections wait.
const CONNECTIONS: usize = 64;
/// For the head of a request, and for its body.
const BYTES: usize = 16 << 10;
const SENDING_TIME: Duration = Duration::from_secs(3);
/// What a connection may last beyond the time limit of its search.
const SPARE_TIME: Duration = Duration::from_secs(30);
const WORKERS: usize = 4;
/// As much as the main thread usually has.
const STACK_BYTES: usize = 8 << 20;

pub(super) fn serve(
    listener: std::net::TcpListener,
    workbench: &Arc<Workbench>,
) -> io::Result<Infallible> {
    let mut runtime = tokio::runtime::Builder::new_current_thread();
    runtime.enable_all().max_blocking_threads(WORKERS).thread_stack_size(STACK_BYTES);
    runtime.build()?.block_on(async {
        listener.set_nonblocking(true)?;
        let (listener, seats) =
            (TcpListener::from_std(listener)?, Arc::new(Semaphore::new(CONNECTIONS)));
        loop {
            let seat = seats.clone().acquire_owned().await;
            let Ok((stream, _)) = listener.accept().await else {
                // The system is short of something, which a closing connection may free.
                sleep(Duration::from_millis(100)).await;
                continue;
            };
            let workbench = workbench.clone();
            tokio::spawn(async move {
                converse(stream, workbench).await;
                drop(seat);
            });
        }
    })
}

async fn converse(stream: TcpStream, workbench: Arc<Workbench>) {
    let service = service_fn(|request| async {
        let reply = respond(request, workbench.clone()).await;
        Ok::<_, Infallible>(reply.unwrap_or_else(Reply::from).into_response())
    });
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(SENDING_TIME);
    http.max_buf_size(BYTES).keep_alive(false);
    let time = workbench.limits.time_limit.unwrap_or_default() + SPARE_TIME;
    // A connection that fails concerns nobody else.
    let _ = timeout(time, http.serve_connection(TokioIo::new(stream), service)).await;
}

async fn respond(request: Request<Incoming>, workbench: Arc<Workbench>) -> Result<Reply, Refusal> {
    let (head, body) = request.into_parts();
    guard::admit(&head, workbench.port)?;
    let body = read(body).await?;
    // Time in the queue counts, so that a backlog clears quickly.
    let limits = workbench.limits.start();
    let work = tokio::task::spawn_blocking(move || routes::route(&workbench, &head, &body, limits));
    work.await.map_err(|_| Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, "a bug in valenz"))?
}

async fn read(body: Incoming) -> Result<Bytes, Refusal> {
    match timeout(SENDING_TIME, Limited::new(body, BYTES).collect()).await {
        Ok(Ok(body)) => Ok(body.to_bytes()),
        Ok(Err(error)) if error.is::<LengthLimitError>() => Err(Refusal::new(
            StatusCode::PAYLOAD_TOO_LARGE,
            format!("a request may have {BYTES} bytes"),
        )),
        Ok(Err(error)) => Err(Refusal::new(StatusCode::BAD_REQUEST, error)),
        Err(_) => Err(Refusal::new(StatusCode::REQUEST_TIMEOUT, "the request came too slowly")),
    }
}
