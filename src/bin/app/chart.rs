//! A chart on a canvas, with a read-out, zoom, legend toggles and downloads.

use std::time::Duration;

use leptos::prelude::*;
use leptos::{ev, html};
use plotters::prelude::IntoDrawingArea;
use plotters_canvas::CanvasBackend;
use wasm_bindgen::JsCast;
use wearline::present::chart::{Chart, Series};
use wearline::present::control::{Action, Format};
use wearline::present::draw::{self, Frame, Readout, View, colour_code};
use wearline::present::words;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use crate::browser;
use crate::prose::prose;
use crate::state::App;

type Pixel = (f64, f64);

/// A drag shorter than this is a click.
const LEAST_DRAG: f64 = 8.0;

/// A chart outside the window waits this long, so that a slider's move first shows where the user looks.
const OUT_OF_SIGHT_DELAY: Duration = Duration::from_millis(40);

const FINENESS: f64 = 4.0;

const SMALL_HEIGHT: f64 = 185.0;

/// A small chart sits in a card of the Summary, with no title, caption or downloads of its own.
#[component]
pub fn ChartView(chart: Memo<Chart>, #[prop(optional)] is_small: bool) -> impl IntoView {
    let app: App = expect_context();
    let canvas = NodeRef::<html::Canvas>::new();
    let (size, hidden, zoom) =
        (RwSignal::new((0.0_f64, 1.0)), RwSignal::new(Vec::<String>::new()), RwSignal::new(None));
    let (pointer, drag_start) = (RwSignal::new(None::<Pixel>), RwSignal::new(None::<f64>));
    let height = Memo::new(move |_| {
        let usual = if is_small { SMALL_HEIGHT } else { (size.get().0 * 0.5).clamp(250.0, 340.0) };
        usual.max(80.0 + 18.0 * chart.read().y.ticks.len() as f64).round()
    });
    let view = Memo::new(move |_| View {
        scale: size.get().1,
        is_dark: app.is_dark.get(),
        hidden: hidden.get(),
        zoom: zoom.get(),
        ..View::new(size.get().0, height.get())
    });
    let frame = move || Frame::new(&chart.read(), &view.read());

    let is_in_sight = StoredValue::new(true);
    Effect::new(move || {
        let Some(canvas) = canvas.get() else { return };
        browser::on_sight(&canvas, move |is_seen| {
            is_in_sight.try_set_value(is_seen);
        });
        let measured = canvas.clone();
        browser::on_resize(&canvas, move || {
            size.try_set((f64::from(measured.client_width()), window().device_pixel_ratio()));
        });
    });
    Effect::new(move |waiting: Option<Option<TimeoutHandle>>| {
        waiting.flatten().inspect(|timer| timer.clear());
        chart.track();
        let canvas = canvas.get().filter(|_| view.read().width > 100.0)?;
        let redraw = move || {
            if let (Some(chart), Some(view)) = (chart.try_read_untracked(), view.try_read_untracked()) {
                paint(app, &canvas, &chart, &view);
            }
        };
        if !is_in_sight.get_value() {
            return set_timeout_with_handle(redraw, OUT_OF_SIGHT_DELAY).ok();
        }
        redraw();
        None
    });

    let place = |event: &ev::PointerEvent| (f64::from(event.offset_x()), f64::from(event.offset_y()));
    let zoom_to = move |from: f64, to: f64| {
        let ruler = untrack(frame).x;
        let ends = (ruler.value(from.min(to)), ruler.value(from.max(to)));
        if ends.1 - ends.0 > 1e-6 * ends.1.abs() {
            zoom.set(Some(ends));
        }
    };
    let release = move |event: ev::PointerEvent| {
        let (ruler, end) = (untrack(frame).x, place(&event).0);
        if let Some(start) = drag_start.write().take().filter(|start| (start - end).abs() > LEAST_DRAG) {
            zoom_to(ruler.clamp(start), ruler.clamp(end));
        }
    };
    let key = move |event: ev::KeyboardEvent| {
        let Frame { x, y, .. } = untrack(frame);
        let (width, middle) = (x.pixels.1 - x.pixels.0, |ends: Pixel| (ends.0 + ends.1) / 2.0);
        let at = pointer.get_untracked().unwrap_or((middle(x.pixels), middle(y.pixels)));
        let shift = |across: f64, down: f64| {
            pointer.set(Some((x.clamp(at.0 + across * width / 50.0), y.clamp(at.1 + 18.0 * down))))
        };
        match event.key().as_str() {
            "ArrowLeft" => shift(-1.0, 0.0),
            "ArrowRight" => shift(1.0, 0.0),
            "ArrowUp" => shift(0.0, -1.0),
            "ArrowDown" => shift(0.0, 1.0),
            "+" | "=" => zoom_to(x.clamp(at.0 - width / 4.0), x.clamp(at.0 + width / 4.0)),
            "-" | "Escape" => zoom.set(None),
            _ => return,
        }
        event.prevent_default();
    };
    let leave = move || {
        pointer.set(None);
        drag_start.set(None);
    };
    let selection = move || {
        let (start, (end, _)) = (drag_start.get()?, pointer.get()?);
        Some(
            view! { <div class="selection" style:left=px(start.min(end)) style:width=px((start - end).abs())></div> },
        )
    };
    let readout = move || {
        let pointer = pointer.get()?;
        Some(readout_view(Readout::at(&chart.read(), &frame(), &hidden.read(), pointer)?, &view.read()))
    };
    let title = chart.read_untracked().title.clone();
    view! {
        <section class="chart" class:card=!is_small>
            <div class="top" hidden=is_small>
                <h2>{title.clone()}</h2>
                <span class="buttons">
                    <button class="small" hidden=move || zoom.read().is_none() on:click=move |_| zoom.set(None)>"Reset zoom"</button>
                    {downloads(app, chart, view)}
                </span>
            </div>
            <div class="legend" hidden=move || is_small && chart.read().legend().len() <= 2>{move || chart.read().legend().into_iter().map(|series| legend_entry(app, series, hidden)).collect_view()}</div>
            <div class="plot">
                <canvas node_ref=canvas style:height=move || px(height.get()) tabindex="0" role="img"
                    aria-label=format!("Chart: {title}. Arrow keys read values; plus and minus zoom.")
                    on:pointermove=move |event| pointer.set(Some(place(&event)))
                    on:pointerdown=move |event| { pointer.set(Some(place(&event))); drag_start.set(Some(place(&event).0)); }
                    on:pointerup=release on:keydown=key on:dblclick=move |_| zoom.set(None) on:blur=move |_| leave()
                    on:pointerleave=move |event| if event.pointer_type() == "mouse" { leave() }
                    on:pointercancel=move |_| leave()></canvas>
                {selection}
                <div aria-live="polite">{readout}</div>
            </div>
            <p class="caption" hidden=is_small>{move || prose(app, &chart.read().caption)} <span class="tip">" Drag across the chart to zoom."</span></p>
        </section>
    }
}

fn px(pixels: f64) -> String {
    format!("{pixels}px")
}

/// The canvas has one pixel per device pixel, which the plotters back end does not see to by itself.
fn paint(app: App, canvas: &HtmlCanvasElement, chart: &Chart, view: &View) {
    let (width, height) = view.device_size();
    if (canvas.width(), canvas.height()) != (width, height) {
        canvas.set_width(width);
        canvas.set_height(height);
    }
    // plotters rounds to whole pixels, which makes curves jagged: it draws large, and the canvas scales it down.
    let large = View { scale: FINENESS * view.scale, ..view.clone() };
    if let Ok(Some(context)) = canvas.get_context("2d") {
        let context: CanvasRenderingContext2d = context.unchecked_into();
        context.set_line_join("round");
        let _ = context.set_transform(1.0 / FINENESS, 0.0, 0.0, 1.0 / FINENESS, 0.0, 0.0);
    }
    let [right, bottom] = [width, height].map(|size| (f64::from(size) * (1.0 - FINENESS)) as i32);
    let painted = CanvasBackend::with_canvas_object(canvas.clone())
        .map(|backend| draw::paint(&backend.into_drawing_area().margin(0, bottom, 0, right), chart, &large));
    if let Some(Err(refusal)) = painted {
        app.tell(words::sentence(&refusal.0));
    }
}

fn readout_view(Readout { anchor: (x, y), heading, lines }: Readout, view: &View) -> impl IntoView + use<> {
    let line = |(colour, text)| view! { <div><i style:background=colour_code(colour, view.is_dark)></i>{text}</div> };
    let is_left = x > view.width / 2.0;
    view! {
        <div class="spot" style:left=px(x) style:top=px(y)></div>
        <div class="readout" style:left=(!is_left).then(|| px(x + 12.0)) style:right=is_left.then(|| px(view.width - x + 12.0))>
            <b>{heading}</b>
            {lines.into_iter().map(line).collect_view()}
        </div>
    }
}

fn legend_entry(app: App, series: &Series, hidden: RwSignal<Vec<String>>) -> impl IntoView + use<> {
    let (name, colour) = (StoredValue::new(series.name.clone()), series.colour);
    let is_shown = move || !hidden.read().contains(&name.read_value());
    let flip = move |_| {
        let was_shown = untrack(is_shown);
        hidden.update(|hidden| {
            if was_shown {
                hidden.push(name.get_value())
            } else {
                hidden.retain(|other| *other != *name.read_value())
            }
        });
    };
    view! {
        <button aria-pressed=move || is_shown().to_string() on:click=flip>
            <i class=format!("{:?}", series.style).to_lowercase() style:color=move || colour_code(colour, app.is_dark.get())></i>
            {series.name.clone()}
        </button>
    }
}

fn downloads(app: App, chart: Memo<Chart>, view: Memo<View>) -> impl IntoView {
    let save = move |format: &str| {
        let chart = chart.read_untracked();
        let name = format!("{}.{}", words::file_stem(&chart.title), format.to_lowercase());
        let shown = view.get_untracked();
        let view = View {
            width: 900.0,
            height: shown.height + 150.0,
            scale: 2.0,
            is_dark: false,
            is_framed: true,
            ..shown
        };
        match format {
            "SVG" => draw::svg(&chart, &view)
                .into_iter()
                .for_each(|svg| browser::save_file(&name, svg.as_bytes().into())),
            "PNG" => document().create_element("canvas").into_iter().for_each(|canvas| {
                paint(app, canvas.unchecked_ref(), &chart, &view);
                browser::save_canvas(&name, canvas.unchecked_ref());
            }),
            _ => app.act(Action::Download { name: chart.title.clone(), format: Format::Csv }),
        }
    };
    let button = move |format: &'static str| {
        let label = format!("{format}: download {}", chart.read_untracked().title);
        view! { <button class="small" aria-label=label on:click=move |_| save(format)>{format}</button> }
    };
    ["SVG", "PNG", "CSV"].map(button).collect_view()
}
