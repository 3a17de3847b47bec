// Requests to the server, and what it last said about its runs.
const TOKEN = new URLSearchParams(location.search).get("token");
const bench = { runs: [], live: null, isHeard: false };
const address = (path, query = {}) => `/api/${path}?${new URLSearchParams({ ...query, token: TOKEN })}`;
const runPath = (key, action) => `runs/${encodeURIComponent(key)}/${action}`;
const runOf = (key) => bench.runs.find((run) => run.key === key);
const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

async function call(path, body = {}, query = {}) {
  const response = await fetch(address(path, query), { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body) });
  if (response.ok) return response.json();
  throw new Error(response.status === 400 ? (await response.json()).error : `the workbench answered ${response.status}; see its terminal`);
}

async function upload(files) {
  const { key } = await call("uploads");
  for (const file of files) await call(`uploads/${key}/file`, file, { name: file.name });
  return key;
}

function fetchFile(path) {
  Object.assign(document.createElement("a"), { href: address(path), download: "" }).click();
}

function showProblem(text) {
  byId("problem").hidden = !text;
  byId("problem").firstChild.textContent = sentence(text);
}

// A handler whose failure is shown.
const guarded = (action) => async (event) => {
  if (event?.type === "submit") event.preventDefault();
  showProblem("");
  try {
    await action(event);
  } catch (error) {
    showProblem(error.message);
  }
};

// The place in the page is all in its address, so that a reload keeps it.
const route = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
const link = (parts) => `#${new URLSearchParams(Object.entries(parts).filter(([, value]) => value))}`;

function goTo(parts) {
  location.hash = link(parts);
}
