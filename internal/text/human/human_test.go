package human

import "testing"

func TestWording(t *testing.T) {
	for _, c := range [][2]string{
		{Number(0), "0"},
		{Number(-1234567.8), "-1,234,568"},
		{Number(-123456), "-123,456"},
		{Number(2000), "2000"},
		{Number(0.0123456), "0.01235"},
		{Number(9.99999), "10"},
		{Number(1.23456e-7), "1.235e-07"},
		{Range(1.5, 1.5), "1.5"},
		{Range(100.00012, 100.00034), "100.00012 to 100.00034"},
		{Range(-1e308, 1e308), "-1e+308 to 1e+308"},
		{Count(1, "node"), "1 node"},
		{Count(25000, "design"), "25,000 designs"},
		{Percent(0.001), "<1%"},
		{Percent(0.999), "99%"},
		{Duration(0.256), "0.26 s"},
		{Duration(59.7), "1 min 0 s"},
		{Duration(7380), "2 h 3 min"},
		{Duration(200000), "2 d 7 h"},
		{Rate(0.001), "3.6 an hour"},
		{Line("a\x1b[2J\tb\n\u009b\u202e\xff"), "a\ufffd[2J b \ufffd\ufffd\ufffd"},
		{Text("a\r\nb\a"), "a\nb\ufffd"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
