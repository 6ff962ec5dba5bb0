package districtheating

// rank prices each plant's heat for the hour and sorts the merit order.
func (s *system) rank(h *hour, water float64) {
	weight := s.design.carbonWeight
	// The worth of a MWh of electricity to a plant, by what the plant runs on.
	powerPrices := [...]float64{gas: h.spotPrice + s.options.CHPPremium, electricity: h.spotPrice + s.options.GridFee + weight*h.gridCO2}
	if s.credited {
		powerPrices[gas] += weight * h.gridCO2
	}
	fuelPrices := [...]float64{gas: h.gasPrice, wood: s.options.WoodPrice, electricity: 0}
	// An insertion sort, since the order seldom changes from one hour to the next.
	for i, p := range s.merit {
		if p.source != noSource {
			p.followSource(h, water, s.site.ground)
		}
		p.offer = p.bid + p.upkeep + p.fuel*fuelPrices[p.carrier] + weight*p.co2 + p.draw*powerPrices[p.carrier]
		for ; i > 0 && s.merit[i-1].offer > p.offer; i-- {
			s.merit[i-1], s.merit[i] = p, s.merit[i-1]
		}
	}
}

// dispatch meets the load, in MW, from the plants and the store.
func (s *system) dispatch(load float64) {
	st := &s.store
	if st.capacity > 0 {
		// A plain mean until the memory is full.
		st.usual += (s.marginalOffer(load) - st.usual) * greater(st.forgetting, 1/s.hours)
	}
	s.now.storeLoss = st.level * st.hourlyLoss
	st.level -= s.now.storeLoss
	mostOut, mostIn := st.towards(0), st.towards(st.capacity)

	surplus := -load
	for _, p := range s.merit {
		p.output = 0
		if wanted := st.towards(st.target(p)) - surplus; wanted > negligible {
			// Below its minimum load a plant runs only if the store takes the rest.
			if output := clamp(wanted, p.least, p.most); output <= wanted || surplus+output <= mostIn {
				p.output = output
				surplus += output
			}
		}
	}
	if surplus < mostOut-negligible {
		surplus = s.startIdlePlants(surplus, mostOut)
	}
	charge := clamp(surplus, mostOut, mostIn)
	st.level += charge
	s.now.dumped, s.now.unmet = greater(0, surplus-charge), 0
	if charge-surplus > negligible {
		s.now.unmet = charge - surplus
	}
}

// negligible is a milliwatt. It keeps rounding errors from starting a plant.
const negligible = 1e-9

// startIdlePlants is the last resort: plants that were passed over run at their
// minimum load, the others make room, and heat still left over is dumped.
func (s *system) startIdlePlants(surplus, needed float64) float64 {
	for _, p := range s.merit {
		if p.output == 0 && surplus < needed {
			p.output = clamp(needed-surplus, p.least, p.most)
			surplus += p.output
		}
	}
	for i := len(s.merit) - 1; i >= 0 && surplus > needed; i-- {
		if p := s.merit[i]; p.output > p.least {
			cut := lesser(surplus-needed, p.output-p.least)
			p.output -= cut
			surplus -= cut
		}
	}
	return surplus
}

// marginalOffer is the offer of the last plant that the load would need if there were no store.
func (s *system) marginalOffer(load float64) float64 {
	offer := 0.0
	for _, p := range s.merit {
		if load <= 0 {
			break
		}
		offer, load = p.offer, load-p.most
	}
	return offer
}
