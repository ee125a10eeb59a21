# The grid and its controller are Python programs, and the network is ../ns3's example.
