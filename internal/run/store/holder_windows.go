package store

func identify(string) fileID { return fileID{} }
