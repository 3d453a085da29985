// A page lives on in inboxes and on intranets, so it says how old it is when it is opened.

const dated = document.querySelector(".masthead time");
const days = Math.floor((Date.now() - new Date(`${dated.dateTime}T00:00`)) / 86_400_000);
if (days > 1) dated.textContent = `(${days.toLocaleString("en")} days ago)`;
