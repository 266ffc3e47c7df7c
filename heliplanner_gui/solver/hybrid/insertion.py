"""Find the cheapest place for a group, by estimates that leave the refuel stops where they are."""

from heliplanner_gui.solver.hybrid.basics import (
    book_beds,
    book_people,
    chance,
    copy_stops,
    could_admit,
    leg,
    leg_into,
    trip_needs,
    work,
    write_stop,
)
from heliplanner_gui.solver.hybrid.layout import (
    ABOARD,
    FREE,
    HOSPITAL,
    NOBODY,
    PUMP,
    ROUNDING,
    Draft,
    Entry,
    Lane,
    Ledger,
    Problem,
    Table,
)
from heliplanner_gui.solver.hybrid.routes import (
    QUICK_CHOICES,
    is_moved,
    later_delay_cost,
    measure,
    tidy,
    trip_delay_cost,
)
from heliplanner_gui.solver.hybrid.calls import kernel_inline, kernel_inner

LEFT_BEHIND_MIN = 1e6
"""Leaving a person behind ranks as this much lateness, when a group that must stay together is cut."""


@kernel_inner
def find_offer(problem: Problem, draft: Draft, ledger: Ledger, lane: Lane, group_index: int, ends_only: bool) -> None:
    """Lower the lane's offer to the best place above its `floor`. With `ends_only`, only routes' ends are tried."""
    group, offer, dials = problem.groups[group_index], lane.offer[0], lane.dials[0]
    offer.route, offer.splittable = NOBODY, group.splittable
    turn = int(chance(lane.random) * dials.routes)
    for _ in range(dials.routes):
        turn = turn + 1 if turn + 1 < dials.routes else 0
        index = lane.routes[turn]
        helicopter, row, route = problem.helicopters[index], draft.stops[index], draft.routes[index]
        most = min(offer.wanted, capacity(problem, helicopter, group))
        if most <= 0 or route.length + 3 >= len(row):
            continue
        at = route.length if ends_only else 0
        while at <= route.length:
            start_min = row[at - 1].departure_min if at else helicopter.takeoff_min
            if _key(offer, group, most, _own_cost(dials, group, helicopter, most, start_min)) >= offer.key:
                break
            opening = at
            while route.trips < helicopter.trips and (opening == route.length or row[opening].lock != ABOARD):
                _offer_new_trip(problem, ledger, lane, row, route, helicopter, group, most, opening)
                if opening == route.length or row[opening].group != PUMP:
                    break
                opening += 1
            if at == route.length:
                break
            if row[row[at].last].lock == FREE:
                _offer_seats(problem, ledger, lane, row, route, helicopter, group, most, row[at].last)
            at = row[at].last + 1


@kernel_inline
def capacity(problem: Problem, helicopter: Entry, group: Entry) -> int:
    """The most of the group that the helicopter could take in one lift."""
    reach_l = problem.reach_l[helicopter.reach, group.site] + ROUNDING
    if reach_l < 0 or not helicopter.loads:
        return 0
    places = helicopter.stretchers if group.stretcher else helicopter.seats
    each_l = group.hoist_min * helicopter.hover_lpm
    return int(places if places * each_l <= reach_l else reach_l / each_l)


@kernel_inline
def _key(offer: Entry, group: Entry, people: int, cost: float) -> float:
    """Makes offers for different numbers of people comparable."""
    if people == offer.wanted:
        return cost
    if offer.splittable:
        return float(cost * offer.wanted / people)
    return float(cost + (offer.wanted - people) * LEFT_BEHIND_MIN * (group.weight + 1e-3))


@kernel_inline
def _own_cost(dials: Entry, group: Entry, helicopter: Entry, people: int, landing_min: float) -> float:
    minutes = max(0.0, landing_min - group.due_min) + dials.arrival_weight * landing_min
    if dials.fee_min and is_moved(group, helicopter):
        minutes += dials.fee_min
    return float(people * group.weight * minutes)


@kernel_inline
def _take(lane: Lane, key: float, index: int, at: int, people: int, hospital: int, new_trip: bool) -> None:
    """Now and then a better place is overlooked, so that the same ruin can be rebuilt in other ways."""
    offer = lane.offer[0]
    if offer.floor < key < offer.key and chance(lane.random) >= lane.dials[0].blink:
        offer.key, offer.route, offer.at, offer.people = key, index, at, people
        offer.hospital, offer.new_trip = hospital, new_trip


@kernel_inline
def _offer_new_trip(
    problem: Problem,
    ledger: Ledger,
    lane: Lane,
    row: Table,
    route: Entry,
    helicopter: Entry,
    group: Entry,
    most: int,
    at: int,
) -> None:
    dials, offer, at_end = lane.dials[0], lane.offer[0], at == route.length
    origin = row[at - 1].site if at else helicopter.site
    start_min = row[at - 1].departure_min if at else helicopter.takeoff_min
    there_min = leg_into(problem, helicopter, origin, group.site)
    boarding_min = max(start_min + there_min, problem.sites[group.site].reported_min)
    rate, waits_min = dials.busy_weight, 0.0
    if not at_end:
        following = row[row[at].last]
        rate, waits_min = following.rate + following.later_rate, row[at].idle_min - following.idle_min
        delay_min = boarding_min + most * group.hoist_min - start_min - row[at].leg_min - waits_min
        least = rate * (delay_min + leg(problem, helicopter, group.site, row[at].site))
        if _key(offer, group, most, least + _own_cost(dials, group, helicopter, most, boarding_min)) >= offer.key:
            return
    tried = 0
    for hospital in problem.near_hospitals[group.site]:
        people = min(most, ledger.beds[hospital, group.level]) if problem.has_beds else most
        if people <= 0:
            continue
        work_min, work_l = work(problem, helicopter, group.site, people * group.hoist_min, True)
        back_min = leg(problem, helicopter, group.site, hospital)
        landing_min = boarding_min + work_min + back_min
        if at_end:
            onward_min = 0.0
            home_min = problem.home_min[helicopter.table, hospital] * helicopter.pace
            spare_l, idle_min = route.end_fuel_l - home_min * helicopter.cruise_lpm, 0.0
        else:
            onward_min = leg_into(problem, helicopter, hospital, row[at].site) - row[at].leg_min
            spare_l, idle_min = row[at].spare_l, row[at].idle_min
        delay_min = landing_min + problem.sites[hospital].ground_min + onward_min - start_min
        flying_min = there_min + back_min + onward_min
        cost = _own_cost(dials, group, helicopter, people, landing_min) + dials.flying_weight * flying_min
        if flying_min * helicopter.cruise_lpm + work_l > spare_l:
            cost += dials.a * helicopter.refuel_min * rate
        in_duty = route.end_min + delay_min - idle_min <= helicopter.duty_end_min + ROUNDING
        delay_min = max(0.0, delay_min - waits_min)
        if in_duty and _key(offer, group, people, cost + rate * delay_min) < offer.key:
            if at_end:
                cost += rate * delay_min
            else:
                cost += trip_delay_cost(row, row[at].last, delay_min)
                cost += later_delay_cost(row, route, row[at].last, delay_min)
            _take(lane, _key(offer, group, people, cost), helicopter.index, at, people, hospital, True)
        tried += people == most
        if tried == QUICK_CHOICES:
            return


@kernel_inline
def _offer_seats(
    problem: Problem,
    ledger: Ledger,
    lane: Lane,
    row: Table,
    route: Entry,
    helicopter: Entry,
    group: Entry,
    most: int,
    last: int,
) -> None:
    """Try each place in the trip that ends at `last`; as its last pickup, the group may change its hospital."""
    dials, offer, end = lane.dials[0], lane.offer[0], row[last]
    most = min(most, helicopter.seats - end.seats)
    most = min(most, helicopter.stretchers - end.stretchers) if group.stretcher else most
    if most <= 0:
        return
    rate, place = end.rate + end.later_rate, problem.sites[group.site]
    least_min = max(0.0, most * group.hoist_min - (row[end.first].idle_min - end.idle_min))
    own = _own_cost(dials, group, helicopter, most, end.arrival_min + least_min)
    if _key(offer, group, most, own + rate * least_min) >= offer.key:
        return
    choices = min(QUICK_CHOICES + problem.has_beds * QUICK_CHOICES, problem.near_hospitals.shape[1])
    for step in range(end.first, last + 1 + choices):
        at, hospital = min(step, last), end.site
        if step > last:
            hospital = problem.near_hospitals[group.site, step - last - 1]
            if hospital == end.site:
                continue
        stop = row[at]
        origin = row[at - 1].site if at else helicopter.site
        there_min = leg_into(problem, helicopter, origin, group.site)
        target = hospital if at == last else stop.site
        flying_min = there_min + leg(problem, helicopter, group.site, target) - stop.leg_min
        start_min = row[at - 1].departure_min if at else helicopter.takeoff_min
        delay_min = flying_min + max(0.0, place.reported_min - start_min - there_min) - (stop.idle_min - end.idle_min)
        switch_min = 0.0
        if hospital != end.site:
            switch_min = problem.sites[hospital].ground_min - problem.sites[end.site].ground_min
            if last + 1 < route.length:
                switch_min += leg_into(problem, helicopter, hospital, row[last + 1].site) - row[last + 1].leg_min
        least = own + rate * (delay_min + most * group.hoist_min) + end.later_rate * switch_min
        if _key(offer, group, most, least) >= offer.key or stop.lock == ABOARD:
            continue
        people = most
        if problem.has_beds:
            moving = trip_needs(problem.groups, row, last, group.level) if hospital != end.site else 0
            people = min(most, ledger.beds[hospital, group.level] - moving)
            if people <= 0 or not could_admit(problem.groups, ledger.beds, row, last, hospital):
                continue
        landing = origin != group.site and target != group.site
        work_min, work_l = work(problem, helicopter, group.site, people * group.hoist_min, landing)
        delay_min += work_min + (problem.sites[origin].ground_min if origin == target != group.site else 0.0)
        delay_min = max(0.0, delay_min) if hospital == end.site else delay_min
        if route.end_min + delay_min + switch_min - end.idle_min > helicopter.duty_end_min + ROUNDING:
            continue
        cost = _own_cost(dials, group, helicopter, people, end.arrival_min + delay_min)
        cost += trip_delay_cost(row, last, delay_min) + dials.flying_weight * flying_min
        if (flying_min + switch_min) * helicopter.cruise_lpm + work_l > stop.spare_l:
            cost += dials.a * helicopter.refuel_min * rate
        if _key(offer, group, people, cost + end.later_rate * (delay_min + switch_min)) < offer.key:
            cost += later_delay_cost(row, route, last, delay_min + switch_min)
            _take(lane, _key(offer, group, people, cost), helicopter.index, at, people, hospital, False)


@kernel_inline
def accept_offer(problem: Problem, draft: Draft, ledger: Ledger, lane: Lane, group_index: int) -> None:
    offer = lane.offer[0]
    row, route, at = draft.stops[offer.route], draft.routes[offer.route], offer.at
    book_beds(problem, ledger.beds, row, route, -1)
    if not offer.new_trip:
        row[row[at].last].site = offer.hospital
    added = 2 if offer.new_trip else 1
    copy_stops(row, at, route.length, row, at + added)
    route.length += added
    write_stop(row[at], problem.groups[group_index].site, group_index, offer.people)
    if offer.new_trip:
        write_stop(row[at + 1], offer.hospital, HOSPITAL, 0)
    if offer.splittable:
        tidy(row, route, True)
    book_beds(problem, ledger.beds, row, route, 1)
    book_people(problem.groups, ledger, group_index, offer.people, offer.route)
    measure(problem, lane.dials[0], row, route, problem.helicopters[offer.route])
