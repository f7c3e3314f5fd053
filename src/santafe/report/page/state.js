// The view lives in the address, as #target?key=value, so it can be linked, reloaded and returned to

const followers = [];

function address() {
  const [target, query] = location.hash.slice(1).split("?");
  return { target, state: new URLSearchParams(query) };
}

const recall = (key, usual = "") => address().state.get(key) ?? usual;

// Only what differs from the usual view is kept, so that addresses stay short.
function remember(changes, { target = address().target, newEntry = false } = {}) {
  const { state } = address();
  for (const [key, value] of Object.entries(changes)) value === null ? state.delete(key) : state.set(key, value);
  const query = state.toString().replaceAll("%2C", ",");
  history[newEntry ? "pushState" : "replaceState"](newEntry ? null : history.state, "", `#${target}${query && "?"}${query}`);
  followAddress();
}

// `show` makes some part of the page match the address. It is called now, and at each change.
function follow(show) {
  followers.push(show);
  show();
}

const followAddress = () => followers.forEach((show) => show());

// The same, but only when one of these keys has changed.
function followKeys(keys, show) {
  let last;
  follow(() => {
    const now = JSON.stringify(keys.map((key) => recall(key, null)));
    if (now !== last) show();
    last = now;
  });
}

// A value in the address that the control does not offer counts as the usual one.
function choose(select, key, usual) {
  select.value = recall(key, usual);
  if (select.selectedIndex < 0) select.value = usual;
  return select.value;
}

const unlessUsual = (value, usual) => (value === usual ? null : value);
