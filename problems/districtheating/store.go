package districtheating

// A store holds heat, in MWh. The zero value is no store.
type store struct {
	capacity, power, hourlyLoss float64
	// reserve is kept for the hours when the plants fall short.
	reserve float64
	// usual is the running mean of the marginal offer, which forgets at that rate.
	usual, forgetting, margin float64

	level float64
}

func storeTechnologyOf(d *design) *storeTechnology {
	return []*storeTechnology{&heatTank, &heatPit}[int(d.store.kind)]
}

func newStore(d *design) store {
	if d.store.mwh == 0 {
		return store{}
	}
	t := storeTechnologyOf(d)
	// The same water holds less heat in a cooler network.
	capacity := d.store.mwh * ((d.supply.cold+d.supply.warm)/2 - returnTemperature) / storeSpread
	return store{
		capacity:   capacity,
		power:      d.store.mwh / t.hoursToEmpty,
		hourlyLoss: t.hourlyLoss,
		reserve:    d.store.reserve * capacity,
		forgetting: 1 / d.store.memory,
		margin:     d.store.margin,
	}
}

// towards returns the charge, negative for a discharge, that brings the store
// nearest to that level within the hour.
func (s *store) towards(level float64) float64 { return clamp(level-s.level, -s.power, s.power) }

// target is the level for which a plant works: high if its heat is cheaper
// than usual, and otherwise only the reserve.
func (s *store) target(p *plant) float64 {
	if p.offer <= s.usual+s.margin {
		return s.reserve + p.fill*(s.capacity-s.reserve)
	}
	return s.reserve
}
