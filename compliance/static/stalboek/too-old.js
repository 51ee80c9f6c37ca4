// This is no module, and uses nothing new, so that the browsers that it is meant for can run it.
if (!(window.HTMLDialogElement && window.structuredClone && Array.prototype.findLast)) {
  document.getElementById("too-old").removeAttribute("hidden");
}
