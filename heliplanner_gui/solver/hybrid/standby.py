"""Routes for when Stop comes before the search has begun: plain Python, and only what cannot be left out."""

from heliplanner_gui.model.navigation import router_for
from heliplanner_gui.model.plan import Route, Stop
from heliplanner_gui.model.replay import outset_of
from heliplanner_gui.solver.hybrid.briefed import stops_to_come, trips_to_come
from heliplanner_gui.solver.hybrid.decoding import whole_route
from heliplanner_gui.solver.refuelling import complete_route
from heliplanner_gui.solver.request import Request


def standby_routes(request: Request) -> list[Route]:
    """What is flown, the nearest open hospital for those aboard, and the pinned trips. They may break a rule."""
    scenario, routes = request.scenario, []
    hospitals = [hospital for hospital in scenario.hospitals if hospital.id not in scenario.full_hospitals]
    for helicopter in scenario.helicopters:
        outset = outset_of(scenario, helicopter)
        router = router_for(scenario, scenario.type_by_id[helicopter.type])
        required: list[Stop] = []
        for turn, trip in enumerate(
            trips_to_come(scenario, stops_to_come(request.start, helicopter.id, outset), outset)
        ):
            stops = [*trip.pickups, Stop(site=trip.hospital, pinned=True)] if trip.pinned else []
            if stops and not any(scenario.dangling_in(stops)):
                required += stops
            elif turn == 0 and outset.aboard and hospitals:
                away_min = {site.id: router.leg(outset.site.position, site.position).minutes for site in hospitals}
                required.append(
                    Stop(site=trip.hospital if trip.hospital in away_min else min(away_min, key=away_min.__getitem__))
                )
        whole = (
            complete_route(scenario, helicopter, required)
            if required
            else whole_route(scenario, helicopter, outset, ())
        )
        if whole:
            routes.append(Route(helicopter=helicopter.id, stops=whole))
    return routes
