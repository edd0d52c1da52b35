// Scrolls to the element and finds a point at which a click reaches it, or else what is in the way.
function () {
	const sized = e => [...e.getClientRects()].find(r => r.width > 2 && r.height > 2);
	const target = [this, ...this.querySelectorAll("*")].find(sized);
	if (!target) return {blocked: true};
	const above = e => e.assignedSlot || e.parentElement || e.getRootNode().host;
	const holds = (outer, e) => !!e && (e === outer || holds(outer, above(e)));

	// What lies over an element without being a part of its looks, such as a floating label.
	const obstacle = (element, x, y) => {
		const hit = element.getRootNode().elementFromPoint(x, y);
		if (holds(element, hit) || hit?.closest("label")?.control === element) return null;
		if (!hit || holds(hit, element)) return {};
		let layer;
		for (let e = hit; e && !holds(e, element); e = above(e)) {
			const tall = e.getBoundingClientRect().height > 3 * sized(target).height;
			if (tall || getComputedStyle(e).position === "fixed") layer = e;
		}
		return layer ? {layer} : null;
	};
	const obstacleInFrames = (element, x, y) => {
		const frame = element.ownerDocument.defaultView.frameElement, box = frame?.getBoundingClientRect();
		return obstacle(element, x, y) || frame && obstacleInFrames(frame, x + box.left, y + box.top);
	};
	// A backdrop has no text; the notice is then the text that is drawn over it.
	const noticeOn = layer => {
		const onTop = e => {
			const box = sized(e);
			return box && holds(e, e.ownerDocument.elementFromPoint(box.left + box.width / 2, box.top + box.height / 2));
		};
		const floats = e => ["fixed", "absolute"].includes(getComputedStyle(e).position);
		const drawn = [...layer.ownerDocument.body.querySelectorAll("*")].filter(e => floats(e) && !holds(e, this) && onTop(e));
		return [layer, ...drawn].map(e => e.innerText?.trim()).find(Boolean) || "";
	};

	let found;
	for (const block of ["nearest", "center"]) {
		target.scrollIntoView({block, inline: "nearest", behavior: "instant"});
		const box = sized(target);
		for (const share of [0.5, 0.15, 0.85]) {
			const x = box.left + box.width * share, y = box.top + box.height / 2;
			found = obstacleInFrames(this, x, y);
			if (!found) return {x, y};
		}
	}
	return {blocked: true, covered: !!found.layer, notice: found.layer ? noticeOn(found.layer).slice(0, 1000) : ""};
}
