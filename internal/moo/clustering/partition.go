package clustering

// A Partition divides the numbers from 0 into disjoint sets.
type Partition []int

// NewPartition puts each of n numbers in a set of its own.
func NewPartition(n int) Partition {
	p := make(Partition, n)
	for i := range p {
		p[i] = i
	}
	return p
}

// Find returns the least number in the set of i.
func (p Partition) Find(i int) int {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}

// Join unites the sets of a and b, and returns the least number in them.
func (p Partition) Join(a, b int) int {
	a, b = p.Find(a), p.Find(b)
	p[max(a, b)] = min(a, b)
	return min(a, b)
}

// Labels numbers the sets from 0 in order of first appearance, and returns each number's label.
func (p Partition) Labels() []int {
	labels, count := make([]int, len(p)), 0
	for i := range p {
		if root := p.Find(i); root < i {
			labels[i] = labels[root]
		} else {
			labels[i] = count
			count++
		}
	}
	return labels
}
