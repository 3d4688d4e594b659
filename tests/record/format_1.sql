--
-- PostgreSQL database dump
--


-- Dumped from database version 15.18 (Debian 15.18-0+deb12u1)
-- Dumped by pg_dump version 15.18 (Debian 15.18-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: announce_entry(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.announce_entry() RETURNS trigger
    LANGUAGE plpgsql
    AS $$ BEGIN NOTIFY pilotstaff; RETURN NULL; END $$;


--
-- Name: refuse_change(); Type: FUNCTION; Schema: public; Owner: -
--

CREATE FUNCTION public.refuse_change() RETURNS trigger
    LANGUAGE plpgsql
    AS $$ BEGIN RAISE 'the record is append-only'; END $$;


SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: alembic_version; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);


--
-- Name: credentials; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.credentials (
    fingerprint text NOT NULL,
    password_hash text NOT NULL
);


--
-- Name: entries; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.entries (
    number bigint NOT NULL,
    happened text NOT NULL,
    entered text NOT NULL,
    author text NOT NULL,
    kind text NOT NULL,
    section text NOT NULL,
    train text NOT NULL,
    forms text NOT NULL,
    text text NOT NULL,
    body text NOT NULL,
    hash text NOT NULL
);


--
-- Name: snapshots; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.snapshots (
    number bigint NOT NULL,
    seal text NOT NULL,
    data bytea NOT NULL
);


--
-- Data for Name: alembic_version; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.alembic_version VALUES ('0001');


--
-- Data for Name: credentials; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.credentials VALUES ('6787f2553302d8a2dbf7ce1155ecabb49986a7ee2065a9e65b910c0f8cae14e7', '$argon2id$v=19$m=65536,t=3,p=4$OoAtevrlch1dzgPBU/wWgA$g+Vi+QLVw/lBgmQ9MrXKEY8p527mrqnyrZakpvyF6YA');


--
-- Data for Name: entries; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.entries VALUES (1, '2026-03-02T12:40:00Z', '2026-03-02T12:40:00Z', 'Sam', 'open', '', '', '', 'Live record opened on Drill territory, with Sam as supervisor and in charge.', '{"events":[{"event":"RecordOpened","live":true,"network":{"name":"Drill territory","timezone":"Australia/Sydney","line":[{"name":"Tableland line","rulebook":"half-staff","places":[{"id":"ALD","name":"Aldgrove","km":412.3},{"id":"BRK","name":"Barrack Creek","km":436.8},{"id":"CAR","name":"Carrow","km":451.0}],"section":[{"ends":["ALD","BRK"],"signals":["AG 12","BC 7"],"block_posts":[{"id":"P420","km":420.0},{"id":"P429","km":429.0}]}]},{"name":"Saltbush line","rulebook":"pilot-key","places":[{"id":"DAR","name":"Darrin","km":120.0},{"id":"ELL","name":"Ellery","km":148.5},{"id":"FEN","name":"Fenwick Well","km":171.2}],"section":[{"ends":["DAR","ELL"],"sidings":[{"id":"QRY","km":131.4,"name":"Quarry Siding"}]},{"ends":["ELL","FEN"],"permissive":true,"intermediate_signals":[{"id":"I160","km":160.0}]}]},{"name":"Brentford branch","rulebook":"staff-and-ticket","places":[{"id":"STL","name":"Southall","km":0.0},{"id":"BFD","name":"Brentford Goods","km":4.627}],"section":[{"ends":["STL","BFD"],"cabinet":"STL"}]}]}},{"event":"PersonEnrolled","person":{"name":"Sam","role":"supervisor","credential":"6787f2553302d8a2dbf7ce1155ecabb49986a7ee2065a9e65b910c0f8cae14e7"}},{"event":"ChargePassed","lines":["Tableland line","Saltbush line","Brentford branch"],"to":"Sam"}]}', '1174d271a2a9221cf6d47be5d774384e2ca5c63b01a223ff4d7d0d4e37c82f7f');
INSERT INTO public.entries VALUES (2, '2026-03-02T12:40:00Z', '2026-03-02T12:40:00Z', 'Sam', 'sign-in-failed', '', '', '', 'Sign-in failed for Sam.', '{"events":[{"event":"SignInFailed","name":"Sam"}]}', 'e9b1187d238230a93336787241bff38629ea1903e3cd4622bf451c9c73518204');
INSERT INTO public.entries VALUES (3, '2026-03-02T12:40:00Z', '2026-03-02T12:40:00Z', 'Sam', 'sign-in', '', '', '', 'Sam signed in as supervisor.', '{"events":[{"event":"SignedIn","name":"Sam"}]}', 'b82a1de13c3d0a9eb15f973d0926f2a43485937aaac270f1a6458660d6037ff3');
INSERT INTO public.entries VALUES (4, '2026-03-02T12:40:00Z', '2026-03-02T12:40:00Z', 'Sam', 'revise-network', '', '', '', 'Network revised: Drill territory. Sections: 0 added, 0 removed, 0 changed.', '{"events":[{"event":"NetworkRevised","network":{"name":"Drill territory","timezone":"Australia/Sydney","line":[{"name":"Tableland line","rulebook":"half-staff","places":[{"id":"ALD","name":"Aldgrove","km":412.3},{"id":"BRK","name":"Barrack Creek","km":436.8},{"id":"CAR","name":"Carrow","km":451.0}],"section":[{"ends":["ALD","BRK"],"signals":["AG 12","BC 7"],"block_posts":[{"id":"P420","km":420.0},{"id":"P429","km":429.0}]}]},{"name":"Saltbush line","rulebook":"pilot-key","places":[{"id":"DAR","name":"Darrin","km":120.0},{"id":"ELL","name":"Ellery","km":148.5},{"id":"FEN","name":"Fenwick Well","km":171.2}],"section":[{"ends":["DAR","ELL"],"sidings":[{"id":"QRY","km":131.4,"name":"Quarry Siding"}]},{"ends":["ELL","FEN"],"permissive":true,"intermediate_signals":[{"id":"I160","km":160.0}]}]},{"name":"Brentford branch","rulebook":"staff-and-ticket","places":[{"id":"STL","name":"Southall","km":0.0},{"id":"BFD","name":"Brentford Goods","km":4.627}],"section":[{"ends":["STL","BFD"],"cabinet":"STL"}]}]}}]}', 'dba787ca958b0fe91fa7618d68e862d4d4522479c69d2a4d1e029f283b432262');
INSERT INTO public.entries VALUES (5, '2026-03-02T12:40:00Z', '2026-03-02T12:40:00Z', 'Sam', 'take-step', 'BRK-CAR', '', '', 'Called.', '{"action":{"do":"take-step","section":"BRK-CAR","title":"Called"},"events":[{"event":"ProcedureAdvanced","underway":{"procedure":"introduce","title":"Introduce pilot staff working","answers":{"origin":"BRK"},"pages_done":["call"],"ends_with":["join"]}}],"steps":[{"role":"Train Controller","text":"Called.","clause":"ANPR 726 authorising 1"}]}', '479dd58d2e081aa4123316a09d5ba4db5c56fa4cc0c077582d4105b5d9c91930');
INSERT INTO public.entries VALUES (6, '2026-03-02T12:40:00Z', '2026-03-02T12:40:00Z', 'Sam', 'abandon', 'BRK-CAR', '', '', 'Abandoned part-way: Introduce pilot staff working.', '{"events":[{"event":"ProcedureEnded","procedure":"introduce"}]}', 'd16b16d5ef090baea0d47a239aca26d093bd156125f090a7d7f0e9bf1ddf7344');
INSERT INTO public.entries VALUES (7, '2026-03-02T12:40:00Z', '2026-03-02T12:40:00Z', 'Sam', 'correction', 'BRK-CAR', '', '', 'Correction to entry 5: Called twice', '{"events":[{"event":"EntryCorrected","correction":{"entry":5,"text":"Called twice","by":"Sam","when":"23:40 AEDT, Mon 2 Mar 2026"}}]}', 'd5f1acca3a26494bdc6005e0e2667ad7c276ce9dc3d8bed1f7115c607eeec3ff');
INSERT INTO public.entries VALUES (8, '2026-03-02T12:41:00Z', '2026-03-02T12:41:00Z', 'Sam', 'fail-signal', 'DAR-ELL', '', '', 'Signal DAR 1 at Darrin has failed.', '{"action":{"at":"DAR","do":"fail-signal","section":"DAR-ELL"},"events":[{"event":"SignalFailed","at":"DAR"}]}', 'ed588d483bb080924a43f0f4c89587191a126c5b8d5f478761c369e49a99e131');
INSERT INTO public.entries VALUES (9, '2026-03-02T12:42:00Z', '2026-03-02T12:42:00Z', 'Sam', 'authorise', 'DAR-ELL', 'K', 'apa-1', 'K authorised from Darrin to Ellery on APA 1. APA 1 issued.', '{"action":{"do":"authorise","from":"DAR","section":"DAR-ELL","train":"K","with":"apa"},"events":[{"event":"TrainPlaced","train":"K","at":"DAR"},{"event":"MovementAuthorised","movement":{"train":"K","origin":"DAR","destination":"ELL","authority":"apa","forms":[{"kind":"apa","number":1}]}},{"event":"FormIssued","form":{"kind":"apa","number":1}}],"forms":[{"ref":{"kind":"apa","number":1},"title":"Alternative Proceed Authority","stands_for":"the Brookfield Rail APA form","section":"Saltbush line: Darrin – Ellery","items":[{"label":"Train","text":"K","vital":true,"narrow":true},{"label":"Pass at Stop: this Departure Signal only","text":"DAR 1","vital":true,"narrow":true},{"label":"From","text":"Darrin","vital":true,"narrow":true},{"label":"To","text":"Ellery","vital":true,"narrow":true},{"label":"Reason","text":"Departure Signal DAR 1 has failed."},{"label":"Assurances","rows":[["Assurance","Given"],["No rail traffic is in the section","Yes"],["No other authority to enter it is open","Yes"],["Every worksite in the section is shown below","NA"]]},{"label":"Worksites, in the order of travel"},{"label":"Half Pilot Key and other instructions"},{"label":"Issued to","text":"Rail Traffic Crew of K","narrow":true},{"label":"Issued by","text":"Sam, Network Controller\n23:42 AEDT, Mon 2 Mar 2026","narrow":true},{"label":"Read back at","narrow":true,"awaits":"read-back"},{"label":"Fulfilled at","narrow":true,"awaits":"closed"}],"signatures":["Network Controller","Rail Traffic Crew"],"issued":"23:42 AEDT, Mon 2 Mar 2026","network_entry":4,"train":"K"}]}', '50886000063b422010def9b0026283b44eaa6299237416c099501e24432f93e7');
INSERT INTO public.entries VALUES (10, '2026-03-02T12:43:00Z', '2026-03-02T12:43:00Z', 'Sam', 'restrain', 'DAR-ELL', 'K', 'restraint-1', 'K restrained. Restraint Authority 1 issued.', '{"action":{"do":"restrain","section":"DAR-ELL","train":"K"},"events":[{"event":"TrainRestrained","train":"K","form":{"kind":"restraint","number":1}},{"event":"FormIssued","form":{"kind":"restraint","number":1}}],"forms":[{"ref":{"kind":"restraint","number":1},"title":"Restraint Authority","stands_for":"the Brookfield Rail Restraint Authority","section":"Saltbush line: Darrin – Ellery","items":[{"label":"Train","text":"K","vital":true,"narrow":true},{"label":"Place","text":"Darrin","vital":true,"narrow":true},{"label":"Instruction","text":"DO NOT DEPART until this is lifted, whatever signal or authority you have."},{"label":"Reason"},{"label":"Issued at, and by","text":"Sam, Network Controller\n23:43 AEDT, Mon 2 Mar 2026","narrow":true},{"label":"Read back at","text":"23:43 AEDT, Mon 2 Mar 2026","narrow":true},{"label":"Lifted at, and by","awaits":"closed"}],"signatures":["Network Controller","Rail Traffic Crew"],"issued":"23:43 AEDT, Mon 2 Mar 2026","network_entry":4,"train":"K"}]}', '9a31d82dd538af6ddd5e37b2aab83509255384618b7feb90d5cb49c3ddebaef1');
INSERT INTO public.entries VALUES (45, '2026-03-02T13:18:00Z', '2026-03-02T13:18:00Z', 'Sam', 'withdraw', 'ALD-BRK', '', '', 'The Aldgrove half-staff taken from its lock at Aldgrove.', '{"action":{"at":"ALD","do":"withdraw","section":"ALD-BRK"},"events":[{"event":"TokenMoved","token":{"item":"half:ALD","whereabouts":"held","place":"ALD"}}]}', '1934fbda806b18a323c1c3288b5c53621df36271e2dffe8afdeac95893151d42');
INSERT INTO public.entries VALUES (11, '2026-03-02T12:44:00Z', '2026-03-02T12:44:00Z', 'Sam', 'lift-restraint', 'DAR-ELL', 'K', 'restraint-1', 'Restraint on K lifted. Restraint Authority 1 cancelled.', '{"action":{"do":"lift-restraint","section":"DAR-ELL","train":"K"},"events":[{"event":"RestraintLifted","train":"K"},{"event":"FormClosed","form":{"kind":"restraint","number":1},"fulfilled":false}]}', '4fe54f44f135527ae9997bd78dd49b645ba6087a781fd047fd9c850df5b66c9f');
INSERT INTO public.entries VALUES (12, '2026-03-02T12:45:00Z', '2026-03-02T12:45:00Z', 'Sam', 'lose', 'DAR-ELL', '', '', 'The Ellery Half Pilot Key reported lost. The authority for K is now out of date.', '{"action":{"do":"lose","item":"half:ELL","section":"DAR-ELL"},"events":[{"event":"TokenMoved","token":{"item":"half:ELL","whereabouts":"lost"}},{"event":"MovementOutdated","train":"K","why":"the Ellery Half Pilot Key has been lost since"}]}', '2f9daf6b989f3e009b7f080ce479fe65dc225bb60346ba8f854861dee2a0c3e6');
INSERT INTO public.entries VALUES (13, '2026-03-02T12:46:00Z', '2026-03-02T12:46:00Z', 'Sam', 'cancel', 'DAR-ELL', 'K', 'apa-1', 'Authority for K cancelled. APA 1 cancelled.', '{"action":{"do":"cancel","section":"DAR-ELL","train":"K"},"events":[{"event":"MovementEnded","train":"K"},{"event":"FormClosed","form":{"kind":"apa","number":1},"fulfilled":false}]}', '49862c5873e6259ffa20faf8f5ab35729565e576f3473ae2ab6547490a432435');
INSERT INTO public.entries VALUES (14, '2026-03-02T12:47:00Z', '2026-03-02T12:47:00Z', 'Sam', 'train-gone', 'DAR-ELL', 'K', '', 'K has left the board.', '{"action":{"do":"train-gone","section":"DAR-ELL","train":"K"},"events":[{"event":"TrainLeftBoard","train":"K"}]}', '4f4752c6e2317fb001f3e7e673835fd2336c184c7ce59d5c929f712cd3b79f2b');
INSERT INTO public.entries VALUES (15, '2026-03-02T12:48:00Z', '2026-03-02T12:48:00Z', 'Sam', 'cut-out', 'DAR-ELL', '', '', 'Contact of the Ellery Half Pilot Key cut out of circuit. Approved by M.', '{"action":{"approved_by":"M","at":"ELL","do":"cut-out","section":"DAR-ELL"},"events":[{"event":"ContactCutOut","at":"ELL"}]}', '543f2e389d5917ca7ba48348b9a478420ed78c0f73a8c3c8e857e629f24ce69a');
INSERT INTO public.entries VALUES (16, '2026-03-02T12:49:00Z', '2026-03-02T12:49:00Z', 'Sam', 'find', 'DAR-ELL', '', '', 'The Ellery Half Pilot Key renewed, and held at Ellery.', '{"action":{"at":"ELL","do":"find","item":"half:ELL","renewed":true,"section":"DAR-ELL"},"events":[{"event":"TokenMoved","token":{"item":"half:ELL","whereabouts":"held","place":"ELL"}},{"event":"TokenRenewed","item":"half:ELL"},{"event":"ContactRestored","at":"ELL"}]}', '97032d38254e43753d633977c9b5190e4b629f0025505cf2d83c78bc0c63660a');
INSERT INTO public.entries VALUES (17, '2026-03-02T12:50:00Z', '2026-03-02T12:50:00Z', 'Sam', 'retire', 'DAR-ELL', '', '', 'The original of the Ellery Half Pilot Key found, and taken out of service.', '{"action":{"do":"retire","item":"half:ELL","section":"DAR-ELL"},"events":[{"event":"OriginalRetired","item":"half:ELL"}]}', 'f785d55096d0a43433ae25fc2c87ef24b5a912f3017e2ce33a0c7865b303ceaf');
INSERT INTO public.entries VALUES (18, '2026-03-02T12:51:00Z', '2026-03-02T12:51:00Z', 'Sam', 'replace', 'DAR-ELL', '', '', 'The Ellery Half Pilot Key put back in its switch at Ellery.', '{"action":{"at":"ELL","do":"replace","section":"DAR-ELL"},"events":[{"event":"TokenMoved","token":{"item":"half:ELL","whereabouts":"in-lock","place":"ELL"}},{"event":"TestFellDue","at":"ELL"}]}', '4c1f9149a18225f3b656410d11194731dc70de4005ba6b7d6fb3e200b96debdf');
INSERT INTO public.entries VALUES (19, '2026-03-02T12:52:00Z', '2026-03-02T12:52:00Z', 'Sam', 'test-signals', 'DAR-ELL', '', '', 'Signal ELL 2 at Ellery tested and working.', '{"action":{"at":"ELL","do":"test-signals","section":"DAR-ELL"},"events":[{"event":"SignalsTested","at":"ELL"}]}', '41d7021b361981bade27380adeb8273cb4956059a1f422ec89135309c2c72d42');
INSERT INTO public.entries VALUES (20, '2026-03-02T12:53:00Z', '2026-03-02T12:53:00Z', 'Sam', 'repair-signal', 'DAR-ELL', '', '', 'Signal DAR 1 at Darrin repaired.', '{"action":{"at":"DAR","do":"repair-signal","section":"DAR-ELL"},"events":[{"event":"SignalRepaired","at":"DAR"}]}', 'a10c1399ad272e815534a191028f405e3e9fab935b6e4be12fdb2722c403b102');
INSERT INTO public.entries VALUES (21, '2026-03-02T12:54:00Z', '2026-03-02T12:54:00Z', 'Sam', 'withdraw', 'DAR-ELL', '', '', 'The Ellery Half Pilot Key taken from its switch at Ellery.', '{"action":{"at":"ELL","do":"withdraw","section":"DAR-ELL"},"events":[{"event":"TokenMoved","token":{"item":"half:ELL","whereabouts":"held","place":"ELL"}}]}', 'c0384fafc057fdcae16f65766e7c3956fcf815299871400432187dcc79d765c2');
INSERT INTO public.entries VALUES (22, '2026-03-02T12:55:00Z', '2026-03-02T12:55:00Z', 'Sam', 'send', 'DAR-ELL', '', '', 'The Ellery Half Pilot Key sent by road from Ellery to Darrin. Approved by Manager.', '{"action":{"approved_by":"Manager","do":"send","item":"half:ELL","section":"DAR-ELL","to":"DAR"},"events":[{"event":"TokenMoved","token":{"item":"half:ELL","whereabouts":"on-road","place":"ELL","bound_for":"DAR"}}]}', 'b257542f9e90b7b457bf67d4735939e0bccda6a8ce51a74ff4c06bcb3d97f78d');
INSERT INTO public.entries VALUES (23, '2026-03-02T12:56:00Z', '2026-03-02T12:56:00Z', 'Sam', 'receive', 'DAR-ELL', '', '', 'The Ellery Half Pilot Key received at Darrin.', '{"action":{"do":"receive","item":"half:ELL","section":"DAR-ELL"},"events":[{"event":"TokenMoved","token":{"item":"half:ELL","whereabouts":"held","place":"DAR"}}]}', 'd268a6d53bf51bfe294160c8f8fda82394fff994afbf8c1e54a614d7498c94bc');
INSERT INTO public.entries VALUES (24, '2026-03-02T12:57:00Z', '2026-03-02T12:57:00Z', 'Sam', 'withdraw', 'DAR-ELL', '', '', 'The Darrin Half Pilot Key taken from its switch at Darrin.', '{"action":{"at":"DAR","do":"withdraw","section":"DAR-ELL"},"events":[{"event":"TokenMoved","token":{"item":"half:DAR","whereabouts":"held","place":"DAR"}}]}', 'df4f33a0a9fb382c113ed28f6fc08a1af28039c3e7d03ccb11b089ff740ab163');
INSERT INTO public.entries VALUES (25, '2026-03-02T12:58:00Z', '2026-03-02T12:58:00Z', 'Sam', 'join', 'DAR-ELL', '', '', 'Halves joined as the Pilot Key at Darrin. Pilot Key Working is in force.', '{"action":{"at":"DAR","do":"join","section":"DAR-ELL"},"events":[{"event":"HalvesJoined","at":"DAR"},{"event":"WorkingChanged","working":"pilot-key"}]}', '07aeb6caa417e6b304fb38d54d69232bb2dabf24352039601991479b9ba20235');
INSERT INTO public.entries VALUES (26, '2026-03-02T12:59:00Z', '2026-03-02T12:59:00Z', 'Sam', 'notify-crews', 'DAR-ELL', '', 'special-train-notice-1', 'Crews notified of Pilot Key Working. Special Train Notice 1 issued.', '{"action":{"do":"notify-crews","section":"DAR-ELL"},"events":[{"event":"FormIssued","form":{"kind":"special-train-notice","number":1}}],"forms":[{"ref":{"kind":"special-train-notice","number":1},"title":"Special Train Notice","stands_for":"a Brookfield Rail Special Train Notice","section":"Saltbush line: Darrin – Ellery","items":[{"label":"Section","text":"Darrin – Ellery","vital":true},{"label":"Pilot Key Working applies from","text":"23:58 AEDT, Mon 2 Mar 2026, until further advice."},{"label":"What crews must do","text":"Stop at the Departure Signal and call the Network Controller.\nEnter only with the Pilot Key, or with a Caution Authority after seeing the key.\nRefuse a key that is not screwed together, or that does not name both stations.\nPass no Intermediate Signal at Stop without a separate authority.\nReport when you enter the section, and when you have arrived complete."},{"label":"Further instructions","narrow":true},{"label":"Issued by","text":"Sam, Network Controller\n23:59 AEDT, Mon 2 Mar 2026","narrow":true}],"signatures":["Network Controller"],"issued":"23:59 AEDT, Mon 2 Mar 2026","network_entry":4}]}', 'c55413b840a1aad2f3a5738438a0d2e5f736ebb716b8882f912c08b2c3358da4');
INSERT INTO public.entries VALUES (46, '2026-03-02T13:19:00Z', '2026-03-02T13:19:00Z', 'Sam', 'withdraw', 'ALD-BRK', '', '', 'The Barrack Creek half-staff taken from its lock at Barrack Creek.', '{"action":{"at":"BRK","do":"withdraw","section":"ALD-BRK"},"events":[{"event":"TokenMoved","token":{"item":"half:BRK","whereabouts":"held","place":"BRK"}}]}', '07c356ae74b401a502f7f8bc10a7747998c6fc11fbeacd8618a6062226ba6ffb');
INSERT INTO public.entries VALUES (47, '2026-03-02T13:20:00Z', '2026-03-02T13:20:00Z', 'Sam', 'secure', 'ALD-BRK', '', '', 'The Barrack Creek half-staff secured out of use at Barrack Creek.', '{"action":{"at":"BRK","do":"secure","section":"ALD-BRK"},"events":[{"event":"TokenMoved","token":{"item":"half:BRK","whereabouts":"secured","place":"BRK"}}]}', '462f2932b1437c5453cceaf77ae385971fef713121d45211fe607a44e3c9b437');
INSERT INTO public.entries VALUES (27, '2026-03-02T13:00:00Z', '2026-03-02T13:00:00Z', 'Sam', 'authorise', 'DAR-ELL', 'L', 'caution-authority-1', 'L authorised from Darrin to Ellery on Caution Authority 1. Caution Authority 1 issued.', '{"action":{"do":"authorise","from":"DAR","section":"DAR-ELL","train":"L","with":"ticket"},"events":[{"event":"TrainPlaced","train":"L","at":"DAR"},{"event":"MovementAuthorised","movement":{"train":"L","origin":"DAR","destination":"ELL","authority":"ticket","forms":[{"kind":"caution-authority","number":1}]}},{"event":"FormIssued","form":{"kind":"caution-authority","number":1}}],"forms":[{"ref":{"kind":"caution-authority","number":1},"title":"Pilot Key Caution Authority","stands_for":"the Brookfield Rail Pilot Key Caution Authority","section":"Saltbush line: Darrin – Ellery","items":[{"label":"Train","text":"L","vital":true,"narrow":true},{"label":"Issued to","text":"Rail Traffic Crew of L","narrow":true},{"label":"From","text":"Darrin","vital":true,"narrow":true},{"label":"To","text":"Ellery","vital":true,"narrow":true},{"label":"Pilot Key seen","text":"The crew has seen the Pilot Key for Darrin – Ellery, screwed together, at Darrin. This authority is for one journey, and covers the Departure Signal only."},{"label":"Last train clear at"},{"label":"Worksites, in the order of travel"},{"label":"Instructions","narrow":true},{"label":"Issued by","text":"Sam, Network Controller\n00:00 AEDT, Tue 3 Mar 2026","narrow":true},{"label":"Read back at","narrow":true,"awaits":"read-back"},{"label":"Fulfilled at","narrow":true,"awaits":"closed"}],"signatures":["Network Controller","Rail Traffic Crew"],"issued":"00:00 AEDT, Tue 3 Mar 2026","network_entry":4,"train":"L"}]}', '6eb5f8144b9b42e591d96232fdb76a87cafd16766ed70c4a5a98fb10e54844e8');
INSERT INTO public.entries VALUES (28, '2026-03-02T13:01:00Z', '2026-03-02T13:01:00Z', 'Sam', 'cancel', 'DAR-ELL', 'L', 'caution-authority-1', 'Authority for L cancelled. Caution Authority 1 cancelled.', '{"action":{"do":"cancel","section":"DAR-ELL","train":"L"},"events":[{"event":"MovementEnded","train":"L"},{"event":"FormClosed","form":{"kind":"caution-authority","number":1},"fulfilled":false}]}', '266b0e87491500c2148d176727f16faa5804962ac016195ffb87c1fa71affe84');
INSERT INTO public.entries VALUES (29, '2026-03-02T13:02:00Z', '2026-03-02T13:02:00Z', 'Sam', 'separate', 'DAR-ELL', '', '', 'The Pilot Key separated into halves at Darrin. Pilot Key Working is cancelled.', '{"action":{"at":"DAR","do":"separate","section":"DAR-ELL"},"events":[{"event":"StaffSeparated","at":"DAR"},{"event":"WorkingChanged","working":"normal"}]}', 'e835451e505c6b74d795e3bbf765df1c321ec0b67abc213b5cd17d767e627f45');
INSERT INTO public.entries VALUES (30, '2026-03-02T13:03:00Z', '2026-03-02T13:03:00Z', 'Sam', 'take-possession', 'STL-BFD', '', '', 'Possession taken by H.', '{"action":{"do":"take-possession","holder":"H","section":"STL-BFD"},"events":[{"event":"PossessionTaken","holder":"H"}]}', '37a74ec181151542f5e4190203303d28da6dac60acd0226ecb2c4741c7a39faa');
INSERT INTO public.entries VALUES (31, '2026-03-02T13:04:00Z', '2026-03-02T13:04:00Z', 'Sam', 'give-up-possession', 'STL-BFD', '', '', 'Possession given up by H.', '{"action":{"do":"give-up-possession","section":"STL-BFD"},"events":[{"event":"PossessionGivenUp"}]}', '6656c25a245a15017b13d6fa77c994b4dbea0d05d3795741a473fdab8b71055a');
INSERT INTO public.entries VALUES (32, '2026-03-02T13:05:00Z', '2026-03-02T13:05:00Z', 'Sam', 'appoint-pilot', 'STL-BFD', '', '', 'Working by pilot begun, with P as pilot.', '{"action":{"do":"appoint-pilot","name":"P","section":"STL-BFD"},"events":[{"event":"PilotAppointed","name":"P"}]}', 'd0107649de7841050e046cfabd1542ca6af5f7c2531fc4e297df885738926c8c');
INSERT INTO public.entries VALUES (33, '2026-03-02T13:06:00Z', '2026-03-02T13:06:00Z', 'Sam', 'authorise', 'STL-BFD', 'S', '', 'S authorised from Southall to Brentford Goods on the pilot’s authority.', '{"action":{"do":"authorise","from":"STL","section":"STL-BFD","train":"S","with":"pilot"},"events":[{"event":"TrainPlaced","train":"S","at":"STL"},{"event":"MovementAuthorised","movement":{"train":"S","origin":"STL","destination":"BFD","authority":"pilot"}}]}', '1e360ba125353728ce93d28c9f17c90196f2c7146c74042945e12ee94f0e9850');
INSERT INTO public.entries VALUES (34, '2026-03-02T13:07:00Z', '2026-03-02T13:07:00Z', 'Sam', 'read-back', 'STL-BFD', 'S', '', 'S read back correctly: its authority, to Brentford Goods.', '{"action":{"do":"read-back","section":"STL-BFD","train":"S"},"events":[{"event":"AuthorityReadBack","train":"S"}]}', '00c947019f67bb2ac26898c1e2e0cb304e37f50d762463a217d88a1d88c4d475');
INSERT INTO public.entries VALUES (35, '2026-03-02T13:08:00Z', '2026-03-02T13:08:00Z', 'Sam', 'depart', 'STL-BFD', 'S', '', 'S departed Southall for Brentford Goods.', '{"action":{"do":"depart","section":"STL-BFD","train":"S"},"events":[{"event":"TrainDeparted","train":"S"}]}', '81887d74a7c7a5d756cbcca177d9805beb3958f71effc949e44bbe65abd2deff');
INSERT INTO public.entries VALUES (36, '2026-03-02T13:09:00Z', '2026-03-02T13:09:00Z', 'Sam', 'fail', 'STL-BFD', 'S', '', 'S has failed in the section.', '{"action":{"do":"fail","section":"STL-BFD","train":"S"},"events":[{"event":"TrainFailed","train":"S"}]}', '26ebdbd22cff9004b3469f0102c5db8c4c4ec30354cd9148a8907669e77ec16c');
INSERT INTO public.entries VALUES (37, '2026-03-02T13:10:00Z', '2026-03-02T13:10:00Z', 'Sam', 'arrive', 'STL-BFD', 'S', '', 'S arrived complete at Brentford Goods.', '{"action":{"do":"arrive","section":"STL-BFD","train":"S"},"events":[{"event":"MovementEnded","train":"S"},{"event":"TrainArrived","train":"S","at":"BFD"}]}', 'dad35f646ea8b9442cac1f91d684e87707e7c5aa4db929415080ddd3be1a4c4c');
INSERT INTO public.entries VALUES (38, '2026-03-02T13:11:00Z', '2026-03-02T13:11:00Z', 'Sam', 'withdraw-arrival', 'STL-BFD', 'S', '', 'Arrival of S was reported in error: it may still be in the section.', '{"action":{"do":"withdraw-arrival","section":"STL-BFD","train":"S"},"events":[{"event":"ArrivalWithdrawn","train":"S"},{"event":"StrayReported","train":"S"},{"event":"DirectSpeechRequired","why":"a train has moved without authority"}]}', 'c9829edbdadb6e726153fa451dcefe441003cc7d52c54741a1705164764fab4f');
INSERT INTO public.entries VALUES (39, '2026-03-02T13:12:00Z', '2026-03-02T13:12:00Z', 'Sam', 'arrive', 'STL-BFD', 'S', '', 'S arrived complete at Brentford Goods.', '{"action":{"at":"BFD","do":"arrive","section":"STL-BFD","train":"S"},"events":[{"event":"StrayCleared","train":"S"},{"event":"TrainArrived","train":"S","at":"BFD"}]}', '9f35dba04a13ff49450352fee33fafdb0d1d69cb937e50b389d7b9b17baaad76');
INSERT INTO public.entries VALUES (40, '2026-03-02T13:13:00Z', '2026-03-02T13:13:00Z', 'Sam', 'authorise', 'STL-BFD', 'S', '', 'S authorised from Brentford Goods to Southall on the pilot’s authority.', '{"action":{"do":"authorise","from":"BFD","section":"STL-BFD","train":"S","with":"pilot"},"events":[{"event":"TrainPlaced","train":"S","at":"BFD"},{"event":"MovementAuthorised","movement":{"train":"S","origin":"BFD","destination":"STL","authority":"pilot"}}]}', '86a4ce1dc47ed18c61bde930e9dd9955d05982a3670ed0e2784870cf60714cf2');
INSERT INTO public.entries VALUES (41, '2026-03-02T13:14:00Z', '2026-03-02T13:14:00Z', 'Sam', 'read-back', 'STL-BFD', 'S', '', 'S read back correctly: its authority, to Southall.', '{"action":{"do":"read-back","section":"STL-BFD","train":"S"},"events":[{"event":"AuthorityReadBack","train":"S"}]}', '686e371b0d786a4a7721572c1ff0a0f477060b7952e3cf7ecb19011778820bfb');
INSERT INTO public.entries VALUES (42, '2026-03-02T13:15:00Z', '2026-03-02T13:15:00Z', 'Sam', 'depart', 'STL-BFD', 'S', '', 'S departed Brentford Goods for Southall.', '{"action":{"do":"depart","section":"STL-BFD","train":"S"},"events":[{"event":"TrainDeparted","train":"S"},{"event":"DirectSpeechLifted"}]}', 'dd6b731b63c91d06a7dba39f2183bdf21f35da2542eb409b5b7157707bddcba9');
INSERT INTO public.entries VALUES (43, '2026-03-02T13:16:00Z', '2026-03-02T13:16:00Z', 'Sam', 'arrive', 'STL-BFD', 'S', '', 'S arrived complete at Southall.', '{"action":{"do":"arrive","section":"STL-BFD","train":"S"},"events":[{"event":"MovementEnded","train":"S"},{"event":"TrainArrived","train":"S","at":"STL"}]}', 'c40cf4ba33f2323cdf32e3bc411fd01ff5af2f9ae04b91fbc139c673fc83b4d4');
INSERT INTO public.entries VALUES (44, '2026-03-02T13:17:00Z', '2026-03-02T13:17:00Z', 'Sam', 'withdraw-pilot', 'STL-BFD', '', '', 'Working by pilot ended, and P withdrawn.', '{"action":{"do":"withdraw-pilot","section":"STL-BFD"},"events":[{"event":"PilotWithdrawn"}]}', '2b1b4d900c2c6136070be44a180c33387b2d35a4d22e74fb503dc0143c5d644d');
INSERT INTO public.entries VALUES (48, '2026-03-02T13:21:00Z', '2026-03-02T13:21:00Z', 'Sam', 'introduce', 'ALD-BRK', '', 'introduction-1', 'Pilot staff working introduced, one-way from Aldgrove: Failure. Introduction 1 issued.', '{"action":{"do":"introduce","from":"ALD","reason":"Failure","section":"ALD-BRK"},"events":[{"event":"WorkingChanged","working":"one-way","entry":"ALD","introduction":{"kind":"introduction","number":1}},{"event":"FormIssued","form":{"kind":"introduction","number":1}}],"forms":[{"ref":{"kind":"introduction","number":1},"title":"Pilot Staff Working Introduction","stands_for":"ARTC ANRF 010","section":"Tableland line: Aldgrove – Barrack Creek","items":[{"label":"Line and limits","text":"Tableland line, Down direction: Aldgrove (412.3 km) to Barrack Creek (436.8 km)"},{"label":"From","text":"Aldgrove","vital":true,"narrow":true},{"label":"To","text":"Barrack Creek","vital":true,"narrow":true},{"label":"Reason","text":"Failure"},{"label":"Assurances","rows":[["Assurance","Given"],["No rail traffic is in the section, and none holds an authority to enter it","Yes"],["Signals AG 12 and BC 7 are at STOP","Yes"],["The Barrack Creek half-staff is secured out of use at Barrack Creek","Yes"],["Every worksite in the section has been told","NA"],["Level crossings have been provided for","NA"]]},{"label":"Authority to enter","text":"The Aldgrove half-staff, marked “Aldgrove AG 12”, for movements from Aldgrove only. Once both halves are joined, the pilot staff, for movements in either direction."},{"label":"Issued to the Signaller at Aldgrove","text":"Signaller on duty","narrow":true},{"label":"Issued to the Signaller at Barrack Creek","text":"Signaller on duty","narrow":true},{"label":"Authorised by","text":"Sam, Train Controller\n00:21 AEDT, Tue 3 Mar 2026","narrow":true},{"label":"Fulfilled at","narrow":true,"awaits":"closed"}],"signatures":["Train Controller","Signaller"],"issued":"00:21 AEDT, Tue 3 Mar 2026","network_entry":4}]}', '48954d9eae425cdb85e94223d62a4a16f8c7fbf1979b6d7014140b3431ad0807');
INSERT INTO public.entries VALUES (49, '2026-03-02T13:22:00Z', '2026-03-02T13:22:00Z', 'Sam', 'send', 'ALD-BRK', '', '', 'The Barrack Creek half-staff sent by road from Barrack Creek to Aldgrove.', '{"action":{"do":"send","item":"half:BRK","section":"ALD-BRK","to":"ALD"},"events":[{"event":"TokenMoved","token":{"item":"half:BRK","whereabouts":"on-road","place":"BRK","bound_for":"ALD"}}]}', '1b947dc448e3653c17759be25548679c46811a8043b14e28c9d14b702c354c38');
INSERT INTO public.entries VALUES (50, '2026-03-02T13:23:00Z', '2026-03-02T13:23:00Z', 'Sam', 'receive', 'ALD-BRK', '', '', 'The Barrack Creek half-staff received at Aldgrove.', '{"action":{"do":"receive","item":"half:BRK","section":"ALD-BRK"},"events":[{"event":"TokenMoved","token":{"item":"half:BRK","whereabouts":"held","place":"ALD"}}]}', 'fdc6fcb5157797ed13d23fffd088e9abf95d8684b6851b9d3b908e53b1dffa43');
INSERT INTO public.entries VALUES (51, '2026-03-02T13:24:00Z', '2026-03-02T13:24:00Z', 'Sam', 'join', 'ALD-BRK', '', '', 'Halves joined as the pilot staff at Aldgrove. Two-way pilot staff working is in force.', '{"action":{"at":"ALD","do":"join","section":"ALD-BRK"},"events":[{"event":"HalvesJoined","at":"ALD"},{"event":"WorkingChanged","working":"two-way","introduction":{"kind":"introduction","number":1}}]}', 'bf2631dfaab952fb2af3bf82d7143722621c06c8184511869f6fd1c11126da40');
INSERT INTO public.entries VALUES (52, '2026-03-02T13:25:00Z', '2026-03-02T13:25:00Z', 'Sam', 'await-post', 'ALD-BRK', '', '', 'Block post at P429 authorised. Nothing enters until it is ready.', '{"action":{"at":"P429","do":"await-post","section":"ALD-BRK"},"events":[{"event":"PostAwaited","site":"P429"}]}', 'fac364686bd66e1dc2c4c70ba365aabdde214684d0360307cf1aae7fa0b6be91');
INSERT INTO public.entries VALUES (53, '2026-03-02T13:26:00Z', '2026-03-02T13:26:00Z', 'Sam', 'remove-post', 'ALD-BRK', '', '', 'Block post at P429 called off.', '{"action":{"at":"P429","do":"remove-post","section":"ALD-BRK"},"events":[{"event":"PostRemoved","site":"P429"}]}', '43357e2e944964628472f64f2a15482d887c52200ba2008687f72e13ccf9d2c1');
INSERT INTO public.entries VALUES (54, '2026-03-02T13:27:00Z', '2026-03-02T13:27:00Z', 'Sam', 'establish-post', 'ALD-BRK', '', '', 'Block post established at P420 for both directions.', '{"action":{"at":"P420","do":"establish-post","section":"ALD-BRK"},"events":[{"event":"PostEstablished","post":{"site":"P420","warning_signs":true}}]}', '9b99c138435d891d8b1b2daf5cd70d23fa7c3792fa59238db7d8fd8c3ce2ad86');
INSERT INTO public.entries VALUES (55, '2026-03-02T13:28:00Z', '2026-03-02T13:28:00Z', 'Sam', 'add-worksite', 'ALD-BRK', '', '', 'Worksite W0 set up at 415 km, 20 km/h.', '{"action":{"do":"add-worksite","km":415.0,"name":"W0","section":"ALD-BRK","speed":20.0},"events":[{"event":"WorksiteAdded","worksite":{"name":"W0","km":415.0,"speed":20.0}}]}', '9029fdfac8dc83223667608140e8a9e82a58161785b5c2c8a6b1fa3c7068a677');
INSERT INTO public.entries VALUES (56, '2026-03-02T13:29:00Z', '2026-03-02T13:29:00Z', 'Sam', 'add-worksite', 'ALD-BRK', '', '', 'Worksite W1 set up at 416 km, 20 km/h.', '{"action":{"do":"add-worksite","km":416.0,"name":"W1","section":"ALD-BRK","speed":20.0},"events":[{"event":"WorksiteAdded","worksite":{"name":"W1","km":416.0,"speed":20.0}}]}', '43ff9ad8ea29ecc61ff4dc0d7d720bc2b3e2acb89c0afb984292dd11d5f78744');
INSERT INTO public.entries VALUES (57, '2026-03-02T13:30:00Z', '2026-03-02T13:30:00Z', 'Sam', 'add-worksite', 'ALD-BRK', '', '', 'Worksite W2 set up at 417 km, 20 km/h.', '{"action":{"do":"add-worksite","km":417.0,"name":"W2","section":"ALD-BRK","speed":20.0},"events":[{"event":"WorksiteAdded","worksite":{"name":"W2","km":417.0,"speed":20.0}}]}', 'aba777ecf2ed5276040c015f46487a77665582fd5cae66d47d6206159f623793');
INSERT INTO public.entries VALUES (58, '2026-03-02T13:31:00Z', '2026-03-02T13:31:00Z', 'Sam', 'authorise', 'ALD-BRK', 'T', 'notice-1 worksite-warning-1 ticket-1', 'T authorised from Aldgrove to Barrack Creek on Ticket 1. Notice 1, Worksite Warning 1 and Ticket 1 issued.', '{"action":{"do":"authorise","from":"ALD","section":"ALD-BRK","train":"T","with":"ticket"},"events":[{"event":"TrainPlaced","train":"T","at":"ALD"},{"event":"MovementAuthorised","movement":{"train":"T","origin":"ALD","destination":"BRK","authority":"ticket","forms":[{"kind":"notice","number":1},{"kind":"worksite-warning","number":1},{"kind":"ticket","number":1}]}},{"event":"FormIssued","form":{"kind":"notice","number":1}},{"event":"FormIssued","form":{"kind":"worksite-warning","number":1}},{"event":"FormIssued","form":{"kind":"ticket","number":1}}],"forms":[{"ref":{"kind":"notice","number":1},"title":"Pilot Staff Notice","stands_for":"ARTC ANRF 008","section":"Tableland line: Aldgrove – Barrack Creek","items":[{"label":"Train","text":"T","vital":true,"narrow":true},{"label":"Half-staff secured out of use at","narrow":true},{"label":"Line and limits","text":"Tableland line, Down direction: Aldgrove (412.3 km) to Barrack Creek (436.8 km)"},{"label":"Last train"},{"label":"Level crossings","narrow":true},{"label":"Block posts","text":"P420 (420 km)","narrow":true},{"label":"WARNING signs","text":"500 m before P420","narrow":true},{"label":"Facing points","narrow":true},{"label":"Worksites","text":"See Worksite Warning 1."},{"label":"Signals to pass at STOP","text":"AG 12 at Aldgrove","narrow":true},{"label":"End of the section","text":"Barrack Creek (436.8 km)","narrow":true},{"label":"Special instructions"},{"label":"Issued to","text":"Driver of T","narrow":true},{"label":"Issued by","text":"Sam, Train Controller\n00:31 AEDT, Tue 3 Mar 2026","narrow":true}],"signatures":["Signaller","Driver"],"issued":"00:31 AEDT, Tue 3 Mar 2026","network_entry":4,"train":"T"},{"ref":{"kind":"worksite-warning","number":1},"title":"Worksite Warning","stands_for":"ARTC ANRF 011","section":"Tableland line: Aldgrove – Barrack Creek","items":[{"label":"Train","text":"T","vital":true,"narrow":true},{"label":"Issued to","text":"Driver of T","narrow":true},{"label":"Line and limits","text":"Tableland line, Down direction: Aldgrove (412.3 km) to Barrack Creek (436.8 km)"},{"label":"Worksites, in the order of travel","rows":[["Worksite","At","Speed"],["W0","415 km","20 km/h"],["W1","416 km","20 km/h"],["W2","417 km","20 km/h"]]},{"label":"Handsignallers"},{"label":"Clearance sign","text":"Keep to each speed until the whole train has passed that worksite’s clearance sign. The last worksite is W2, at 417 km."},{"label":"Issued by","text":"Sam, Train Controller\n00:31 AEDT, Tue 3 Mar 2026","narrow":true},{"label":"Read back at","narrow":true,"awaits":"read-back"}],"signatures":["Signaller","Driver"],"issued":"00:31 AEDT, Tue 3 Mar 2026","network_entry":4,"train":"T"},{"ref":{"kind":"ticket","number":1},"title":"Pilot Staff Ticket","stands_for":"ARTC ANRF 007","section":"Tableland line: Aldgrove – Barrack Creek","items":[{"label":"Train","text":"T","vital":true,"narrow":true},{"label":"Issued to","text":"Driver of T","narrow":true},{"label":"From","text":"Aldgrove","vital":true,"narrow":true},{"label":"To","text":"Barrack Creek","vital":true,"narrow":true},{"label":"Line and limits","text":"Tableland line, Down direction: Aldgrove (412.3 km) to Barrack Creek (436.8 km)"},{"label":"Authority","text":"One journey, in this direction only. Accept it only if you have seen the pilot staff. Hand the ticket to the Signaller at Barrack Creek."},{"label":"Goes with","text":"Notice 1 and Worksite Warning 1","narrow":true},{"label":"Issued by","text":"Sam, Train Controller\n00:31 AEDT, Tue 3 Mar 2026","narrow":true},{"label":"Read back at","narrow":true,"awaits":"read-back"},{"label":"Fulfilled at","narrow":true,"awaits":"closed"}],"signatures":["Signaller","Driver"],"issued":"00:31 AEDT, Tue 3 Mar 2026","network_entry":4,"train":"T"}]}', 'b7be07566dbb28cd9b0bf50fcdf928c43cee7907393eef45b42ec4c851484caa');
INSERT INTO public.entries VALUES (59, '2026-03-02T13:32:00Z', '2026-03-02T13:32:00Z', 'Sam', 'remove-worksite', 'ALD-BRK', '', '', 'Worksite W0 removed. The authority for T is now out of date.', '{"action":{"do":"remove-worksite","name":"W0","section":"ALD-BRK"},"events":[{"event":"WorksiteRemoved","name":"W0"},{"event":"MovementOutdated","train":"T","why":"worksite W0 has been removed since"}]}', '550bc4d728dd803ee4528d739f192ecc959445825ebbd0c7432f13999eb8b699');
INSERT INTO public.entries VALUES (60, '2026-03-02T13:33:00Z', '2026-03-02T13:33:00Z', 'Sam', 'cancel', 'ALD-BRK', 'T', 'notice-1 worksite-warning-1 ticket-1', 'Authority for T cancelled. Notice 1, Worksite Warning 1 and Ticket 1 cancelled.', '{"action":{"do":"cancel","section":"ALD-BRK","train":"T"},"events":[{"event":"MovementEnded","train":"T"},{"event":"FormClosed","form":{"kind":"notice","number":1},"fulfilled":false},{"event":"FormClosed","form":{"kind":"worksite-warning","number":1},"fulfilled":false},{"event":"FormClosed","form":{"kind":"ticket","number":1},"fulfilled":false}]}', '55fa69514c24fd86e36b0352225ef3a91a153ee3f356ff989a1b6d9502e50a52');
INSERT INTO public.entries VALUES (61, '2026-03-02T13:34:00Z', '2026-03-02T13:34:00Z', 'Sam', 'authorise', 'ALD-BRK', 'Ōtaki', 'notice-2', 'Ōtaki authorised from Aldgrove to Barrack Creek on the pilot staff. Notice 2 issued.', '{"action":{"do":"authorise","from":"ALD","section":"ALD-BRK","train":"Ōtaki","with":"staff"},"events":[{"event":"TrainPlaced","train":"Ōtaki","at":"ALD"},{"event":"MovementAuthorised","movement":{"train":"Ōtaki","origin":"ALD","destination":"BRK","authority":"staff","forms":[{"kind":"notice","number":2}]}},{"event":"TokenMoved","token":{"item":"staff","whereabouts":"with-train","train":"Ōtaki"}},{"event":"FormIssued","form":{"kind":"notice","number":2}}],"forms":[{"ref":{"kind":"notice","number":2},"title":"Pilot Staff Notice","stands_for":"ARTC ANRF 008","section":"Tableland line: Aldgrove – Barrack Creek","items":[{"label":"Train","text":"Ōtaki","vital":true,"narrow":true},{"label":"Half-staff secured out of use at","narrow":true},{"label":"Line and limits","text":"Tableland line, Down direction: Aldgrove (412.3 km) to Barrack Creek (436.8 km)"},{"label":"Last train"},{"label":"Level crossings","narrow":true},{"label":"Block posts","text":"P420 (420 km)","narrow":true},{"label":"WARNING signs","text":"500 m before P420","narrow":true},{"label":"Facing points","narrow":true},{"label":"Worksites, in the order of travel","rows":[["Worksite","At","Speed"],["W1","416 km","20 km/h"],["W2","417 km","20 km/h"]]},{"label":"Signals to pass at STOP","text":"AG 12 at Aldgrove","narrow":true},{"label":"End of the section","text":"Barrack Creek (436.8 km)","narrow":true},{"label":"Special instructions","text":"Carry the pilot staff, and hand it in at Barrack Creek."},{"label":"Issued to","text":"Driver of Ōtaki","narrow":true},{"label":"Issued by","text":"Sam, Train Controller\n00:34 AEDT, Tue 3 Mar 2026","narrow":true}],"signatures":["Signaller","Driver"],"issued":"00:34 AEDT, Tue 3 Mar 2026","network_entry":4,"train":"Ōtaki"}]}', 'd4326244d4bb130e6bb2e2bc175657e3f33cfd894458739aceeca850eacad5f2');
INSERT INTO public.entries VALUES (62, '2026-03-02T13:35:00Z', '2026-03-02T13:35:00Z', 'Sam', 'read-back', 'ALD-BRK', 'Ōtaki', 'notice-2', 'Ōtaki read back correctly: the pilot staff, to Barrack Creek.', '{"action":{"do":"read-back","section":"ALD-BRK","train":"Ōtaki"},"events":[{"event":"AuthorityReadBack","train":"Ōtaki"}]}', '9e2a1c09f617f64887eabb83d6cdd7dc9744886e9579e557edf5dcf8d8c7eba5');
INSERT INTO public.entries VALUES (63, '2026-03-02T13:36:00Z', '2026-03-02T13:36:00Z', 'Sam', 'depart', 'ALD-BRK', 'Ōtaki', '', 'Ōtaki departed Aldgrove for Barrack Creek.', '{"action":{"do":"depart","section":"ALD-BRK","train":"Ōtaki"},"events":[{"event":"TrainDeparted","train":"Ōtaki"}]}', '03f60b0fa1fed88dbec76813647f079208556d61073d0d7091a305a7720a3aa5');
INSERT INTO public.entries VALUES (64, '2026-03-02T13:37:00Z', '2026-03-02T13:37:00Z', 'Sam', 'pass', 'ALD-BRK', 'Ōtaki', '', 'Ōtaki complete beyond block post P420.', '{"action":{"at":"P420","do":"pass","section":"ALD-BRK","train":"Ōtaki"},"events":[{"event":"BlockEntered","train":"Ōtaki","at":"P420"},{"event":"BoundaryPassed","train":"Ōtaki","at":"P420"}]}', '750ae6e7d6e0f578086a6285dff1ceeb8e6baa5c3d857e3895bf308eba2f8042');
INSERT INTO public.entries VALUES (65, '2026-03-02T13:37:00Z', '2026-03-02T13:37:00Z', 'Sam', 'refused', 'ALD-BRK', '', '', 'Refused to join the halves at Aldgrove. The section is in two-way pilot staff working. (Rule H5)', '{"action":{"at":"ALD","do":"join","section":"ALD-BRK"},"refused":{"rule":"H5","message":"The section is in two-way pilot staff working.","remedy":"Halves are joined only under pilot staff working."}}', '9ea415fdc835393c1de08292e173d5a0e6937d1484f44d4b2ce6e29bfb61290e');


--
-- Data for Name: snapshots; Type: TABLE DATA; Schema: public; Owner: -
--



--
-- Name: alembic_version alembic_version_pkc; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);


--
-- Name: credentials credentials_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.credentials
    ADD CONSTRAINT credentials_pkey PRIMARY KEY (fingerprint);


--
-- Name: entries entries_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.entries
    ADD CONSTRAINT entries_pkey PRIMARY KEY (number);


--
-- Name: snapshots snapshots_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.snapshots
    ADD CONSTRAINT snapshots_pkey PRIMARY KEY (number);


--
-- Name: by_author; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX by_author ON public.entries USING btree (author, number);


--
-- Name: by_entered; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX by_entered ON public.entries USING btree (entered, number);


--
-- Name: by_happened; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX by_happened ON public.entries USING btree (happened, number);


--
-- Name: by_kind; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX by_kind ON public.entries USING btree (kind, number);


--
-- Name: by_section; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX by_section ON public.entries USING btree (section, number);


--
-- Name: by_train; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX by_train ON public.entries USING btree (train, number);


--
-- Name: by_words; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX by_words ON public.entries USING gin (to_tsvector('simple'::regconfig, regexp_replace(text, '[[:punct:]]|’|“|”|–'::text, ' '::text, 'g'::text)));


--
-- Name: with_forms; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX with_forms ON public.entries USING btree (number) WHERE (forms <> ''::text);


--
-- Name: entries announce; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER announce AFTER INSERT ON public.entries FOR EACH STATEMENT EXECUTE FUNCTION public.announce_entry();


--
-- Name: entries append_only; Type: TRIGGER; Schema: public; Owner: -
--

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.entries FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();


--
-- PostgreSQL database dump complete
--


